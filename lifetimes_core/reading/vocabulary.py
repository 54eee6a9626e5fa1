"""The words that people use for columns and for a unit's status, in European languages."""

import re
import unicodedata
from collections.abc import Set
from dataclasses import dataclass

from lifetimes_core.caching import cached_property

_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "æ": "ae", "ı": "i", "đ": "d"})


def words_of(text: str) -> tuple[str, ...]:
    """Lower case and without accents, split at punctuation, digits and camelCase."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])(?<!\bp)", " ", text).casefold().translate(_PLAIN_LETTERS)
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W\d_]+|\d+|#", "".join(letters)))


def _words(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


UNITS = {
    "seconds": _words("seconds second secs sec sekunden secondes segundos secondi"),
    "minutes": _words("minutes minute mins min minuten minutos minuti"),
    "hours": _words(
        """hours hour hrs hr h stunden std betriebsstunden heures horas ore uren uur timmar timer
        godziny godzin hodiny tunnit часы часов ώρες"""
    ),
    "days": _words(
        "days day tage tagen jours días giorni dagen dagar dage dni dny дни дней ημέρες"
    ),
    "weeks": _words("weeks week wks wk wochen semaines semanas settimane weken tygodnie"),
    "months": _words("months month mos monate monaten mois meses mesi maanden miesiące месяцы"),
    "years": _words("years yrs yr jahre jahren ans années años anni jaren lata годы лет"),
    "cycles": _words("cycles cycle kilocycles zyklen lastwechsel ciclos cicli cycli cykle циклы"),
    "miles": _words("miles mile mi mileage millas milhas"),
    "km": _words("km kilometres kilometers kilometer kilómetros laufleistung kilométrage пробег"),
    "revolutions": _words("revolutions revs umdrehungen"),
}
UNIT = frozenset().union(*UNITS.values())
# Too short or too common to tell in a name, but clear beside a number.
_SHORT_UNITS = {"s": "seconds", "d": "days", "w": "weeks", "mo": "months", "y": "years"}
_SHORT_UNITS |= {"year": "years", "tag": "days", "jour": "days", "dia": "days", "kms": "km"}
TIME = _words(
    """time times lifetime lifetimes life lives lifespan duration durations survival surv futime
    survtime stime ttf tte tbf ttr aval tenure runtime uptime followup lenfol distance odometer
    zeit zeiten dauer lebensdauer laufzeit ausfallzeit überlebenszeit standzeit betriebszeit temps
    durée survie vie tiempo tiempos duración vida supervivencia tempo tempos tempi duração
    sobrevida durata vita tijd duur levensduur tid livstid levetid czas čas doba aika idő timp
    время наработка χρόνος διάρκεια süre zaman"""
)
AGE = _words("age alter edad idade età leeftijd wiek ålder возраст")
WEAK_TIME = AGE | _words("t x y usage use value values data wert valor valeur os pfs")
PERIOD = _words(
    """period periode periodo quarter quartal interval intervall inspection checkpoint tag woche
    monat jahr jour semaine día semana mes giorno settimana mese dag"""
)
# Times that are not how long a unit lasted.
NOT_LIFE = _words(
    """goal objective requirement design rated nominal target warranty guarantee guaranteed expected
    planned predicted spec specified required budget estimated scheduled catalogue catalog limit
    remaining residual down downtime outage repair repairs mttr ttr lead leadtime delay wait waiting
    response labour labor shelf storage setup stoppage maintenance stillstand stillstandszeit
    reparatur reparaturzeit reparaturdauer garantie soll auslegung arrêt réparation parada
    reparación garantía"""
)
LAST_SEEN = _words("last follow followup fu current latest contact today now present aktuell")
STATUS = _words(
    """status state stat fustat outcome condition result delta indicator zustand ergebnis état
    statut estado situação stato esito toestand stan stav tila állapot статус состояние κατάσταση
    durum"""
)
FAILURE = _words(
    """event events failed failure failures fail fails dead death deaths died deceased relapse
    relapsed recur recurrence progression progressed observed uncensored broken broke churn churned
    ereignis ausfall ausgefallen ausfälle defekt tot tod verstorben gestorben événement défaillance
    défaillant défaillances panne décès décédé mort evento falla fallo fallas fallos fallado
    fallido muerte muerto fallecido falha falhas falhou óbito morte morto guasto guasti decesso
    deceduto gebeurtenis gefaald falen uitval defect overleden dood händelse död zdarzenie awaria
    uszkodzenie zgon porucha událost отказ событие смерть βλάβη"""
)
CENSORING = _words(
    """censored censor censoring cens cnsr censd censorship rightcensored suspended suspension
    suspensions susp alive living survived survivor survivors running surviving working active
    unfailed zensiert zensur zensierung lebend lebt überlebt intakt durchläufer censuré censurée
    censure vivant suspendu censurado censurada censurados censura vivo suspendido suspenso
    suspensão censurato sospeso gecensureerd censuur levend censurerad cenzurowane cenzura
    ocenzurowane cenzurováno цензурировано цензура цензурирование"""
)
FAILURE_DATE = _words("ausfalldatum sterbedatum todesdatum dod faildate deathdate dthdt")
# Names of numbers of failures, and of other things that people count.
FAILURE_TALLY = _words(
    """failures fails deaths events returns returned claims rejects breakdowns defects defectives
    faults cracked dx ausfälle rückläufer reklamationen fallas fallos falhas défaillances pannes
    retours devoluciones guasti muertes óbitos"""
)
TALLY = FAILURE_TALLY | _words(
    """pieces pcs parts devices units items cases patients people persons subjects animals
    customers specimens replaced replacements shipped sold stück teile pièces piezas unidades"""
)
AT_RISK = _words(
    """risk atrisk nrisk entering exposed inspected examined tested checked population lx nx size
    risiko geprüft bestand risque riesgo risco"""
)
REMAINING = _words(
    """remaining remain survivors surviving survived survival alive living working operating
    functioning intact lx verbleibend überlebende restants survivants supervivientes vivos"""
)
SHARE = _words("percent pct percentage share fraction proportion rate ratio probability prob")
NEGATION = _words("not no non nicht kein keine pas não sem sin niet nie не without never")
MODE = _words("mode modes cause causes ursache ausfallart ausfallursache modo causa oorzaak")
COUNT = _words(
    """count counts freq frequency frequencies qty quantity anzahl häufigkeit stückzahl menge
    effectif effectifs fréquence quantité cantidad frecuencia quantidade frequência contagem
    conteggio frequenza quantità aantal antal liczba počet количество πλήθος"""
)
WEAK_COUNT = _words("n number num no # units items weight weights wt w nombre número")
IDENTIFIER = _words(
    """id ids no nr num number n # index idx row rownames obs observation serial sn unit item
    patient subject subjid usubjid case specimen sample record seq rank order unnamed nummer lfd
    número paciente paziente номер"""
)
GROUP = _words(
    """group groups grp treatment treat trt trtp trta rx arm cohort batch lot subset supplier
    strata stratum gruppe behandlung charge groupe traitement grupo tratamiento tratamento lote
    gruppo trattamento groep grupp grupa skupina группа ομάδα"""
)
COVARIATE = _words("sex gender geschlecht sexe sexo sesso geslacht male female race year")
MEASURE = _words(
    """load stress strain amplitude force torque pressure temperature temp voltage volt volts kv
    power speed rpm hz ph humidity dose level grade stage score length width height diameter
    thickness depth mass weight wt bmi cost price income spannung temperatur druck"""
)
KIND = GROUP | COVARIATE
KIND |= _words(
    """material alloy brand make model manufacturer vendor maker site plant location region country
    city centre center hospital lab line shift operator technician colour color position side eye
    product variant version design species diet drug therapy name werkstoff hersteller standort"""
)
# Values that are plainly the levels of something other than a status.
LEVELS = KIND | MEASURE
LEVELS |= _words(
    """present absent men women left right both high low medium mid max min small large control
    treated placebo standard new old positive negative pos neg hot cold wet dry front rear north
    south east west young before after set sheet sample type data class tabelle steel brass
    aluminium aluminum copper iron plastic rubber ceramic"""
)
REMARK = _words(
    """remark remarks note notes comment comments reason disposition finding findings observation
    observations action description verdict termination bemerkung bemerkungen anmerkung kommentar
    grund befund remarque remarques commentaire motif observaciones motivo comentario opmerking"""
)
CUTOFF = _words("cutoff rtrunc rtruncation tr")
ENTRY = _words(
    """entry enter entered truncation truncated trunc tl eintritt eintrittszeit eintrittsalter
    entrée entrada ingresso"""
)
LOWER = _words("lower left l lo low lb xl from untere von inférieure inferior inferiore")
UPPER = _words("upper right r u hi high ub xr obere bis supérieure superior superiore")
START = _words(
    """start started tstart startdt startdate begin began install installed installation
    commissioned commissioning purchase purchased sold shipped diagnosis enrolled enrolment
    enrollment admission randomized randomised beginn anfang startdatum einbau einbaudatum
    inbetriebnahme début inicio instalación instalação inizio początek начало"""
)
END = _words(
    """end ended stop tstop enddate adt exit finish removed removal last ende enddatum ausbau
    ausbaudatum ausfalldatum fin fim final fine einde eind slut koniec конец"""
)
GAP = _words("gap gaps between interarrival inter tbf interval intervals abstand zwischen entre")
SO_FAR = _words(
    """cumulative cumulated cum cumul accumulated kumuliert kumulierte kumulativ cumulé cumulées
    acumulado acumuladas acumulados cumulato cumulativo cumulatief"""
)
CUMULATIVE = SO_FAR | _words("total age odometer")
SYSTEM = _words(
    """system machine asset equipment vehicle aircraft unit truck bus car engine pump compressor
    turbine generator locomotive device tag vin maschine anlage fahrzeug máquina équipement
    equipo"""
)
GLUE = _words("of the in to for and or at on from is a de du des la le di da do del der die zum")
FILLER = GLUE | _words(
    """is has was flag code ind type vital overall os pfs dfs efs follow up fu until bis até hasta
    operating service test occurred f s c 0 1 2 yes no y n true false right items units"""
)
# Names that programs make up, which say nothing about a column.
PLACEHOLDER = _words("v var c col column x y tag field spalte colonne columna unnamed")

FAILED_VALUES = FAILURE | _words("f d e exact fault faulty rupture fracture expired")
RUNNING_VALUES = CENSORING | _words(
    """c s r a p right ok pass passed good operating operational functioning service ongoing intact
    runout runouts unbroken withdrawn withdrawal withdrawals dropout dropouts losses lost censorized
    censurés suspend suspendida funcionando läuft betrieb"""
)
# Reasons for taking a unit out that are often not failures.
NOT_FAILURE = _words(
    """preventive preventative precautionary proactive scheduled planned routine periodic pm
    overhaul maintenance inspection upgrade upgraded retrofit modification recall campaign sold
    retired decommissioned obsolete stolen accident moved transferred cannibalized convenience
    opportunistic nff ntf stopped terminated aborted discontinued ended end completed finished
    removed expiry vorbeugend präventiv planmäßig geplant wartung abgebrochen préventif préventive
    preventivo preventiva programado programada"""
)
TICKS = frozenset({"x", "1", "+", "y", "yes", "ja", "oui", "true", "✓", "✔"})
YES = _words("yes y true t ja j wahr oui o vrai sí si sim s verdadero verdadeiro vero waar tak да")
NO = _words("no n false f nein falsch non faux falso não nee onwaar nej nie нет")
TOTALS = (
    r"(?i:(?:grand |sub-?)?(?:totals?|totale|totaal|totalt|totaux|sum|summe|summa|somme|suma|soma"
    r"|somma|gesamt|gesamtsumme|gesamtergebnis|insgesamt|zwischensumme|razem|celkem|итого|всего|σ))"
)
STATISTICS = (
    r"(?i:mean|average|avg|median|min|max|minimum|maximum|count|n|sd|std|stdev|std\.? ?dev"
    r"|standard deviation|variance|mittelwert|durchschnitt|anzahl|moyenne|media|média|promedio"
    r"|gemiddelde|mttf|mtbf)"
)

_COLUMN_WORDS = TIME | UNIT | STATUS | FAILURE | CENSORING | MODE | COUNT | GROUP
_COLUMN_WORDS |= ENTRY | LOWER | UPPER | START | END | GAP | CUMULATIVE | _words("date datum fecha")
# German and its neighbours join words: Ausfallzeit, Betriebsdauer, overlevingstijd.
_TIME_ENDINGS = ("zeit", "zeiten", "dauer", "tijd", "duur", "time")


def unit_named(text: str) -> str | None:
    """The unit that this is the name of, as it would stand beside a number."""
    word = " ".join(words_of(text[:30]))
    return _SHORT_UNITS.get(word) or next((u for u, names in UNITS.items() if word in names), None)


def known_words_in(text: str) -> int:
    return sum(len(word) > 2 and word in _COLUMN_WORDS for word in words_of(text))


@dataclass(frozen=True)
class Name:
    """A column's name as words, without what it has in brackets."""

    text: str
    words: tuple[str, ...]

    @classmethod
    def of(cls, text: str) -> "Name":
        text = text[:200]
        bare = re.sub(r"[(\[].*?[)\]]|\b\w+ ?=.*", " ", text)
        return cls(text, words_of(bare) or words_of(text))

    def has(self, words: Set[str]) -> bool:
        return not words.isdisjoint(self.words)

    def is_only(self, words: Set[str], beside: Set[str] = FILLER) -> bool:
        """Whether it has one of `words`, and otherwise nothing that could change their meaning."""
        return self.has(words) and all(word in words or word in beside for word in self.words)

    @cached_property
    def unit(self) -> str | None:
        words = words_of(self.text)
        return next((unit for unit, names in UNITS.items() if not names.isdisjoint(words)), None)

    @property
    def says_time(self) -> bool:
        return self.has(TIME) or any(word.endswith(_TIME_ENDINGS) for word in self.words)

    @property
    def says_unit(self) -> bool:
        """Whether it names a unit of life, as "Hours" does and "km/h" or "min load" do not."""
        words = words_of(self.text)
        units = [word for word in words if word in UNIT]
        rate = "per" in words or (len(units) > 1 and "/" in self.text)
        return not rate and any(len(unit) > 3 or unit == words[-1] for unit in units)

    @property
    def has_brackets(self) -> bool:
        return bool(re.search(r"\w ?[(\[]\D.*[)\]]", self.text))

    @property
    def is_placeholder(self) -> bool:
        if self.words == ("c",):
            return False  # Perhaps for "censored"; Minitab's own names are C1, C2.
        return all(word in PLACEHOLDER or word.isdigit() for word in self.words)

    @property
    def is_known(self) -> bool:
        weak = self.is_only(WEAK_TIME | IDENTIFIER, frozenset())
        return len(self.words) <= 6 and (weak or self.says_time or self.has(_COLUMN_WORDS))
