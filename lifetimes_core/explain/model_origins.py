"""Where each model and generator comes from, and what it is used for."""

from lifetimes_core.distributions.model import Model

_OEHLE_RIVAL = "The OEHLE paper tries it on fibre strengths."
_GKM_MEMBER = "It is one of the four special cases of Mahran and others (2024)"

MODEL_ORIGINS = {
    "exponential": "The wait for the next of events that come purely at random. It describes "
    "radioactive decay, queues, and electronic parts in their useful life.",
    "weibull": "Waloddi Weibull's law (1939, 1951) for the strength of a chain, which fails at "
    "its weakest link. It is the standard model for bearings, fatigue and insulation.",
    "gamma": "The wait until several random shocks have added up, as in Erlang's work on "
    "telephone traffic. It is used for queues, repair times, rainfall and insurance claims.",
    "lognormal": "It arises when many small effects multiply, as Galton and McAlister showed in "
    "1879. It is used for repair times, incubation periods, fatigue and semiconductor wear.",
    "loglogistic": "Fisk used it for incomes in 1961. It resembles the lognormal, with simpler "
    "formulas, and suits survival after a diagnosis, when the risk peaks and then fades.",
    "inverse_gaussian": "The time at which a drifting random walk first reaches a barrier "
    "(Schrödinger, 1915). It is used where wear builds to a threshold, and for hospital stays.",
    "gompertz": "Benjamin Gompertz saw in 1825 that adults' death rates grow by a fixed factor "
    "each year. Actuaries and demographers still describe ageing with it.",
    "defective_gompertz": "Gompertz's law with a hazard that fades instead of growing, so that "
    "some never fail. It is used for cancer trials in which part of the patients are cured.",
    "rayleigh": "Lord Rayleigh derived it in 1880 for the amplitude of many waves added at "
    "random. It is used for wind speeds and wave heights, and for steady wear.",
    "lomax": "Lomax fitted it to business failures in 1954. It arises when every unit has a "
    "constant hazard, but the hazards differ. It is used for insurance losses and file sizes.",
    "frechet": "Maurice Fréchet's law (1927) for the largest of many heavy-tailed values, also "
    "called the inverse Weibull. It is used for floods, extreme rain and financial losses.",
    "birnbaum_saunders": "Birnbaum and Saunders derived it in 1969 from a crack that grows a "
    "little with each cycle of load. It is used for metal fatigue.",
    "burr_x": "The tenth of twelve forms that Irving Burr listed in 1942: the longest of several "
    "Rayleigh lives. It is used for strengths, and can be a bathtub.",
    "burr_xii": "The twelfth of the forms that Irving Burr listed in 1942. Its heavy, adjustable "
    "tail suits incomes and insurance claims.",
    "nadarajah_haghighi": "Nadarajah and Haghighi (2011) offered it in place of the gamma and the "
    "Weibull, for data whose commonest values are near zero, such as daily rainfall.",
    "chen": "Chen proposed it in 2000 to get a bathtub from only two parameters. It is used for "
    "devices with both early defects and wear.",
    "exponentiated_weibull": "Mudholkar and Srivastava (1993) raised the Weibull's CDF to a power. "
    "It takes all five classic shapes, and has been fitted to bus motors and cancer trials.",
    "weibull_3p": "The form that Weibull himself used, with a threshold below which nothing "
    "fails. It suits strengths, and fatigue that takes time to begin.",
    "generalized_gamma": "Stacy (1962) joined the gamma and the Weibull, and Prentice (1974) took "
    "in the lognormal. It is used to choose among them, and in health economics.",
    "additive_weibull": "Xie and Lai (1996) added two Weibull hazards, one for each cause of "
    "failure. It is used for products with early defects and later wear.",
    "weibull_mixture": "Kao (1959) used it for electron tubes that failed in two ways. It suits a "
    "population with a weak batch hidden in it.",
    "lindley": "Dennis Lindley devised it in 1958, in an argument about Bayesian inference. "
    "Ghitany and others revived it in 2008 for waiting times at a bank.",
    "power_lindley": "Ghitany and others (2013) raised a Lindley lifetime to a power, and fitted "
    "it to fibre strengths. It is also used for the gaps between a machine's repairs.",
    "generalized_lindley": "Nadarajah and others (2011) raised the Lindley's CDF to a power, as "
    "an alternative to the gamma, lognormal and Weibull for lifetimes.",
    "epl": "The power Lindley with its CDF raised to a power, which adds bathtubs and peaks. It "
    "is the step between that model and the EG-PL.",
    "egl": "The exponentiated generalized family laid over the Lindley. The EG-PL paper fits it "
    "to repair times and car prices, to test whether a power of time is needed.",
    "egpl": "MirMostafaee and others (2019) gave the power Lindley two more powers, for early and "
    "late life. They fitted it to repair times and car prices.",
    "wpl": "The Weibull-G family laid over the power Lindley. It is the four-parameter rival in "
    "the EG-PL paper, on repair times and car prices.",
    "ttl": "A two-parameter Lindley, skewed towards the longer or the shorter of two lives. The "
    "GRL paper tries it on leukaemia survival and earthquake distances.",
    "lindley_geometric": "The shortest of a random number of Lindley lives, as for a part with an "
    "unknown number of flaws. The GRL paper tries it on leukaemia survival.",
    "ramos_louzada": "Ramos and Louzada (2019) mixed an exponential and a gamma life under one "
    "parameter, for data with failures at the very start.",
    "grl": "The Ramos-Louzada with time raised to a power, so that its hazard can fall too. Its "
    "paper fits leukaemia survival and distances to earthquakes.",
    "kme": "Kavya and Manoharan (2021) reshaped the exponential without adding a parameter. It "
    "gives a gently falling hazard where there are too few data for a Weibull.",
    "gkme": "Mahran and others (2024) raised the KME's CDF to a power. They fitted it to waiting "
    "times, repairs, floods, road deaths and cancer remission.",
    "gkm_burr_x": f"{_GKM_MEMBER}, built on the Burr X. It suits rising hazards and bathtubs.",
    "gkm_burr_xii": f"{_GKM_MEMBER}, built on the Burr XII. It suits data with a heavy tail.",
    "gkm_loglogistic": f"{_GKM_MEMBER}, built on the log-logistic. It suits a risk that peaks.",
    "oehle": "Afify and others built it on the odds of an exponential life, for rising hazards "
    "and bathtubs. Aldahlan and Afify (2020) compared its estimators on fibre strengths.",
    "exponentiated_exponential": "The longest of several exponential lives, as in a parallel "
    "system. Gupta and Kundu (1999) offered it as a gamma with simpler formulas.",
    "gie": "Abouammoh and Alshingiti (2009) extended the reciprocal of an exponential life. It is "
    "used for life tests in which the risk peaks and the tail is long.",
    "moe": "Marshall and Olkin (1997) took the first or last of a random number of exponential "
    "lives. It suits a hazard that moves from one level to another.",
    "ape": "Mahdavi and Kundu (2017) tilted the exponential with one more parameter, and fitted "
    "it to the gaps between coal-mining disasters.",
    "gduse": "Maurya and others (2017) applied the DUS transformation to the exponentiated "
    "exponential. The GKM paper uses it as a rival on five data sets.",
    "beta_exponential": "Nadarajah and Kotz (2006) generalized the time of the k-th failure among "
    "n exponential lives. It behaves much like a gamma.",
    "bge": "Barreto-Souza and others (2010) laid the beta family over the exponentiated "
    "exponential, and fitted it to the strength of glass fibres.",
    "hee": "Pinho and others extended the Marshall-Olkin exponential with Harris's branching "
    f"process. {_OEHLE_RIVAL}",
    "ole": f"A Lomax law on the odds of an exponential life, due to Afify. {_OEHLE_RIVAL}",
    "moge": "Ristić and Kundu gave the exponentiated exponential a Marshall-Olkin tilt, which "
    f"adds bathtubs and peaks. {_OEHLE_RIVAL}",
    "moape": "Nassar and others gave the alpha power exponential a second, Marshall-Olkin tilt. "
    f"{_OEHLE_RIVAL}",
    "mole": "Mansoor and others tilted the logistic exponential, which takes all five classic "
    f"shapes. {_OEHLE_RIVAL}",
    "monh": f"Lemonte and others gave the Nadarajah-Haghighi a Marshall-Olkin tilt. {_OEHLE_RIVAL}",
    "modified_exponential": "Rasekhi and others extended the exponential with three more "
    f"parameters. {_OEHLE_RIVAL}",
    "poisson_lomax": "The longest of a Poisson number of Lomax lives, from Al-Zahrani and Sagor "
    "(2014). It is used for remission times and other data with a long tail.",
}

GENERATOR_ORIGINS = {
    "exponentiated": "Raising a CDF to a power gives the life of a parallel system, which lasts "
    "until its last part fails.",
    "eg": "Cordeiro and others (2013) combined a series and a parallel system, to adjust early "
    "and late life apart.",
    "km": "Kavya and Manoharan (2021) bring failures forward without adding a parameter.",
    "gkm": "Mahran and others (2024) raise the Kavya-Manoharan CDF to a power, to adjust early "
    "life.",
    "oehl": "This family applies a half-logistic law to the odds of failure, which makes the "
    "hazard climb steeply late in life.",
    "marshall_olkin": "Marshall and Olkin (1997) multiply the odds of survival by a constant, as "
    "in a proportional-odds model.",
    "alpha_power": "Mahdavi and Kundu (2017) shift failures earlier or later with one parameter.",
    "dus": "Kumar, Singh and Singh (2015) delay failures without adding a parameter.",
    "transmuted": "Shaw and Buckley skew a model by mixing it with the longer or the shorter of "
    "two of its lives.",
    "beta": "Eugene, Lee and Famoye (2002) generalized the time of the k-th failure among n units.",
    "kumaraswamy": "Cordeiro and de Castro (2011) gave the beta family's flexibility simpler "
    "formulas.",
    "weibull_g": "Bourguignon and others (2014) apply a Weibull law to the odds of failure.",
    "cure": "Boag (1949) let a share of cancer patients be cured. Engineers use the same model "
    "when only some units carry a defect.",
}


def model_origin(model: Model) -> str:
    """A sentence or two. A composed model has its generator's, and then its baseline's."""
    return _origin(model.name)


def _origin(name: str) -> str:
    generator, bracket, rest = name.partition("(")
    if not bracket:
        return MODEL_ORIGINS.get(name, "")
    baseline = _origin(rest[:-1])
    sentences = GENERATOR_ORIGINS.get(generator, ""), baseline and f"The baseline: {baseline}"
    return " ".join(filter(None, sentences))
