"""Text files as programs and people write them."""

# A sample file is easier to read on one line.
# ruff: noqa: E501

import io

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample
from tests.support import TESTS, hard_case, outside_file


def spelt(sample):
    """'5 8+ (2,4] 9x3 1>7': a failure, a survivor, an interval, a count and a late entry."""
    rows = []
    for i, (lower, upper) in enumerate(zip(sample.lower, sample.upper, strict=True)):
        entry = f"{sample.entry[i]:.9g}>" if sample.entry is not None and sample.entry[i] else ""
        ends = {lower: f"{lower:.9g}", np.inf: f"{lower:.9g}+"}
        count = f"x{sample.count[i]}" if sample.count[i] != 1 else ""
        rows.append(entry + ends.get(upper, f"({lower:g},{upper:g}]") + count)
    return " ".join(rows)


def read(text, **options):
    return lc.read_sample(text.encode(), **options)


# In the tables below, "¶" ends a line.
EXPORTS = {
    "R write.csv": ('"","time","status"¶"1",5,TRUE¶"2",8,FALSE¶"3",NA,TRUE¶"4",9,TRUE', "5 8+ 9"),
    "R write.csv2": ('"";"time";"status"¶"1";5,5;1¶"2";8;0¶"3";1e+05;1', "5.5 8+ 100000"),
    "R write.csv of a vector": ('"","x"¶"1",5.5¶"2",8¶"3",2', "5.5 8 2"),
    "R write.table": ('"time" "status"¶"1" 15 1¶"2" 8 0¶"3" 9 1', "15 8+ 9"),
    "R write.table of a vector": ('"x"¶"1" 15¶"2" 8¶"3" 9', "15 8 9"),
    "R's printed frame": ("   time status¶4    15      1¶17    8      0¶20    9      1", "15 8+ 9"),
    "R's printed Surv": (
        " [1]  306   455  1010+  210¶ [5]  883  1022+",
        "306 455 1010+ 210 883 1022+",
    ),
    "R code": ("x <- c(1.5, 2, 7,¶  9, 4)", "1.5 2 7 9 4"),
    "R start and stop": ("id,start,stop,event¶1,0,5,0¶1,5,9,1¶2,0,4,1", "5+ 5>9 4"),
    "pandas": (",0¶0,12.5¶1,3.25¶2,7.0", "12.5 3.25 7"),
    "NumPy savetxt": ("# time event¶1.5e+01 1.0e+00¶8.0e+00 0.0e+00¶9.0e+00 1.0e+00", "15 8+ 9"),
    "lifelines": ("T,E,group¶6,1,a¶13,0,b¶9,1,a", "6 13+ 9"),
    "German Excel": (
        "sep=;¶Nr.;Laufzeit [h];Ausgefallen¶1;1.234,5;ja¶2;87;nein¶;;¶Summe;1.321,5;",
        "1234.5 87+",
    ),
    "German booleans": ("Betriebsdauer;Zensiert¶12,5;FALSCH¶30;WAHR", "12.5 30+"),
    "French Excel": (
        "Durée;État¶1\xa0234,5;défaillant¶87;censuré¶12\u202f000;en service",
        "1234.5 87+ 12000+",
    ),
    "Spanish": ("Tiempo;Falla¶12,5;Sí¶30;No", "12.5 30+"),
    "Portuguese letters": ("tempo;óbito¶12,5;S¶30;N", "12.5 30+"),
    "Swiss": ("Zeit;Status¶1'234.5;1¶87;0", "1234.5 87+"),
    "Russian": ("Время;Отказ¶12,5;да¶30;нет", "12.5 30+"),
    "US Excel": ('Unit,Miles,Failed?¶A,"12,345.6",Yes¶B,980,No¶Total,"13,325.6",', "12345.6 980+"),
    "quoted decimal commas": ('time,status¶"4,5",1¶"21,25",0', "4.5 21.25+"),
    "SPSS": ("id;survtime;status¶1,00;,50;1,00¶2,00;12,00;,00¶3,00; ;1,00", "0.5 12+"),
    "SAS": ("Obs    T    Censor¶  1   12    0¶  2    .    0¶  3   30    1", "12 30+"),
    "Stata": ("_t0,_t,_d¶0,5,1¶2,8,0", "5 2>8+"),
    "Minitab": ("C1\tC2-T\tC3¶Hours\tCensor\tFreq¶50\tF\t2¶80\tC\t7", "50x2 80+x7"),
    "Minitab intervals": (
        "Start\tEnd\tFreq¶*\t10\t2¶10\t20\t3¶20\t*\t9",
        "(0,10]x2 (10,20]x3 20+x9",
    ),
    "Weibull++": (
        "Number in State\tState F or S\tState End Time (Hr)\tSubset ID¶2\tF\t50\t¶7\tS\t80\t",
        "50x2 80+x7",
    ),
    "Weibull++ times": ("State F or S,Time to F or S (hr)¶F,50¶S,80", "50 80+"),
    "Weibull++ intervals": (
        "Last Inspected,State F or S,State End Time¶0,F,50¶50,F,60¶80,S,80",
        "(0,50] (50,60] 80+",
    ),
    "SMRD intervals": (
        "HoursL HoursU Event Count¶5 5 Left 2¶5 9 Interval 3¶9 9 Right 4",
        "(0,5]x2 (5,9]x3 9+x4",
    ),
    "SMRD inspections": ("Hours Event Count¶5 Left 2¶5 Right 3", "(0,5]x2 5+x3"),
    "CDISC": (
        "USUBJID,PARAMCD,STARTDT,ADT,AVAL,CNSR,EVNTDESC¶01-1,OS,2020-01-01,2020-01-05,5,0,Death¶01-2,OS,2020-01-01,2020-01-08,8,1,Alive¶01-3,OS,2020-01-01,2020-01-09,9,2,Lost",
        "5 8+ 9+",
    ),
    "cBioPortal": (
        "PATIENT_ID\tAGE\tOS_STATUS\tOS_MONTHS¶P1\t61\t1:DECEASED\t5¶P2\t70\t0:LIVING\t8",
        "5 8+",
    ),
    "churn": (
        "customerID,SeniorCitizen,Partner,tenure,Churn¶7590-V,0,Yes,5,Yes¶55-G,1,No,8,No",
        "5 8+",
    ),
    "failures beside survivors": ("failures,right censored¶50,80¶65,90¶,95", "50 65 80+ 90+ 95+"),
    "failure and suspension times": (
        "Failure times,Suspension times¶50,80¶65,¶70,",
        "50 65 70 80+",
    ),
    "life table": ("time,n.risk,n.event,n.censor¶5,9,2,0¶8,7,0,3¶9,4,1,3", "5x2 9 8+x3 9+x3"),
    "tally of failures": ("hours,failures¶50,3¶80,1¶95,4", "50x3 80 95x4"),
    "both flags": ("time,failed,censored¶5,1,0¶8,0,1¶9,1,0", "5 8+ 9"),
    "late entry": ("entry,exit,dead¶60,75,1¶62,70,0", "60>75 62>70+"),
    "ages": ("age_entry,age_exit,dead¶60,75,1¶62,70,0", "60>75 62>70+"),
    "interval ends": ("left,right¶0,5¶5,9¶9,Inf¶4,4", "(0,5] (5,9] 9+ 4"),
    "Markdown": ("| time | status |¶|---|---:|¶| 5 | 1 |¶| 8 | 0 |", "5 8+"),
    "LaTeX": (r"Time & Status \\ \hline¶5 & 1 \\¶8 & 0 \\", "5 8+"),
    "test rig": (
        "Rig,4¶Operator,Lab B¶Temperature,85¶¶Specimen,Cycles,Result¶,(-),¶A,1200,broken¶B,5000,run-out",
        "1200 5000+",
    ),
    "settings above": ("Temperature,85¶Voltage,12¶Specimen,Hours¶A,120¶B,500", "120 500"),
    "units row": ("Time;Status¶h;-¶5;1¶8;0", "5 8+"),
    "names with spaces": (
        "Time to failure    Unit status¶120    failed¶500    still running",
        "120 500+",
    ),
    "unit in the name": ("Time (h) Status¶120 1¶500 0", "120 500+"),
    "two-word status": ("time status¶120 failed¶500 still running¶70 failed", "120 500+ 70"),
    "blank in fixed columns": (
        "id  load  time  status¶ 1    20   120       1¶ 2         500       0¶ 3    40    70       1",
        "120 500+ 70",
    ),
    "blank first cell in TSV": ("batch\ttime\tstatus¶A\t5\t1¶\t8\t0¶\t9\t1¶\t4\t1", "5 8+ 9 4"),
    "trailing cells left off": ("time,status,note¶5,1¶8,0,moved¶9,1", "5 8+ 9"),
    "note over two lines": ('time,status,note¶5,1,"seal,¶leaked"¶8,0,', "5 8+"),
    "inch marks": ('time,status,size¶5,1,3" pipe¶8,0,2" pipe', "5 8+"),
    "whole lines in quotes": ('"time,status"¶"5,1"¶"8,0"¶"9,1"', "5 8+ 9"),
    "comments": ("# rig 4, 2024¶time,status¶5,1¶# paused, 3 h¶8,0", "5 8+"),
    "number sign": ("#,time,status¶1,5,1¶2,8,0", "5 8+"),
    "two files joined": ("time,status¶5,1¶time,status¶8,0", "5 8+"),
    "statistics below": ("unit,time¶a,5¶b,8¶Mean,6.5¶Std dev,2.1¶¶Source: our lab", "5 8"),
    "total with no label": ("time¶5¶8¶9¶20¶3¶1¶2¶2¶50", "5 8 9 20 3 1 2 2"),
    "total under one column": ("time¶5¶8¶Total: 13", "5 8"),
    "a label that is data": ("load,time¶max,5¶min,8¶max,9¶min,4", "5 8 9 4"),
    "no header": ("5,1¶8,0¶9,1¶12,1", "5 8+ 9 12"),
    "no header, numbered": ("1 50 1¶2 80 0¶3 9 1¶4 12 1", "50 80+ 9 12"),
    "no header, letters": ("F,50¶S,80", "50 80+"),
    "a side is no status": ("time,eye¶5,left¶8,right", "5 8"),
    "either time": ("id,days_to_death,days_to_last_followup¶a,5,NA¶b,NA,8", "5 8+"),
    "confidence limits": ("time,lower,upper¶5,0.1,0.4¶8,0.2,0.5", "5 8"),
    "age at entry": ("age_entry,time,dead¶60,5,1¶62,8,0", "5 8+"),
    "frequency in hertz": ("Frequency (Hz),Cycles¶20,500¶30,800", "500 800"),
    "list under its size": ("n = 5¶12 5 33 8 2", "12 5 33 8 2"),
    "identifier": ("Serial,Result¶10442,5.5¶10871,8.1¶10007,2", "5.5 8.1 2"),
    "key in the name": ('time,"status (0=dead, 1=alive)"¶5,0¶8,1', "5 8+"),
    "key above": ("Status: 1 = censored, 0 = failed¶time,status¶5,0¶8,1", "5 8+"),
    "named for survival": ("time,alive¶5,0¶8,1", "5 8+"),
    "negated": ("time,not censored¶5,1¶8,0", "5 8+"),
    "negated value": ("time,status¶5,failed¶8,not failed¶9,No failure", "5 8+ 9+"),
    "right censored": ("time,status¶5,Failure¶8,Right censored", "5 8+"),
    "marks in a column": ("time,censored¶5,¶8,+¶9,", "5 8+ 9"),
    "stars in a column": ("time,censored¶5,¶8,*¶9,", "5 8+ 9"),
    "modes": ("km,Failure mode¶5,A¶8,¶9,B", "5 8+ 9"),
    "sex is no status": ("time,sex¶5,1¶8,2¶9,1", "5 8 9"),
    "rows for columns": ("time,5,8,9,12,20¶status,1,0,1,1,0", "5 8+ 9 12 20+"),
    "rows of letters": ("5 8 9 12 20¶F S F F S", "5 8+ 9 12 20+"),
    "units in cells": ("life¶120 h¶85.5 h¶300 h+", "120 85.5 300+"),
    "clock times": ("duration¶1:30:00¶26:15:00", "1.5 26.25"),
    "bounds": ("time¶<5¶12¶>100", "(0,5] 12 100+"),
    "one column of decimal commas": ("tempo¶4,5¶21,3¶7¶1,25", "4.5 21.3 7 1.25"),
    "decimal commas alone": ("4,5¶21,3¶7,8¶1,25", "4.5 21.3 7.8 1.25"),
    "decimal commas and spaces": ("4,5 1¶21,3 0¶7,8 1¶1,2 1", "4.5 21.3+ 7.8 1.2"),
    "one column of thousands": ("Miles¶6 700¶12 500¶980", "6700 12500 980"),
    "millions": ("cycles¶1,234,567¶980,000¶12,500", "1234567 980000 12500"),
    "three decimals": ("1.312¶2.479¶3.585", "1.312 2.479 3.585"),
    "long name": ("Time to failure, hours¶12¶7.5", "12 7.5"),
    "code fence": ("```csv¶time¶5¶8¶```", "5 8"),
    "raised points": ("1·5, 2·25, 3", "1.5 2.25 3"),
    "NumPy's printed array": ("[ 1.   2.5 30.¶  4. ]", "1 2.5 30 4"),
    "whole decimals": ("4,0¶21,0¶7,0¶12,0", "4 21 7 12"),
    "pass or fail": ("Unit No.,Test hours,Pass/Fail¶1,500,P¶2,800,F", "500+ 800"),
    "a remark is no status": ("time,note¶5,ok¶8,ok", "5 8"),
    "a speed is no time": ("pH,speed (km/h),min load,days¶7,50,3,5¶6,80,9,8", "5 8"),
    "named as a sample": ("Sample 1¶12¶15¶9", "12 15 9"),
    "a status left out": ("5 1¶8 0¶9¶4 1", "5 8+ 4"),
    "quotes and bars": ('"time"|"status"¶"5"|"dead"¶"8"|"alive"', "5 8+"),
    "hard spaces in thousands": ("censored time¶no 1\xa0200¶yes 85", "1200 85+"),
    "one number": ("12.5", "12.5"),
    "list": ("0.08, 2.09, 3.48,¶4.87, 6.94.", "0.08 2.09 3.48 4.87 6.94"),
    "list on one line": ("100,200,300", "100 200 300"),
    "list of two": ("12 15", "12 15"),
    "list with marks": ("6, 6, 6+, 7, 9*, 10 +, and 13†", "6 6 6+ 7 9+ 10+ 13+"),
    "list under a title": (
        "Table 2. Failure times of 7 pumps¶12 5 33 8¶41 7 19",
        "12 5 33 8 41 7 19",
    ),
    "list under a name": ("time¶12, 5, 33, 8¶41, 7", "12 5 33 8 41 7"),
    "list with a label": ("Data set 1: 12, 5, 33", "12 5 33"),
    "list in a block": ("12 5 33 8 2¶41 7 19 3 60", "12 5 33 8 2 41 7 19 3 60"),
    "list in a sorted block": ("1 2 2¶4 7 9¶12 15 30", "1 2 2 4 7 9 12 15 30"),
    "list with a short first line": ("12 5¶41 7 19 3¶8 22 6 30", "12 5 41 7 19 3 8 22 6 30"),
    "list of decimal commas": ("0,8 2,09 3,5¶4,87 6", "0.8 2.09 3.5 4.87 6"),
    "list with semicolons": ("0,8; 2,09; 1 200; 4", "0.8 2.09 1200 4"),
    "list of decimal commas and commas": ("0,8, 2,09, 3,5", "0.8 2.09 3.5"),
    "list with a space left out": ("0.8, 2.09,3.5, 4", "0.8 2.09 3.5 4"),
    "list with hard spaces": ("120\xa0340\xa0560\xa0780", "120 340 560 780"),
    "list in brackets": ("[1.5, 2, 7]", "1.5 2 7"),
    "dates": (
        "installed,removed,status¶2024-01-01,2024-03-01,failed¶2024-01-10,2024-01-15,ok",
        "60 5+",
    ),
    "dates, day first": ("Einbau;Ausbau¶01.02.2023;15.02.2023¶03.04.2023;03.05.2023", "14 30"),
    "dates, month first": ("start,end¶1/2/23 6:00 AM,1/15/23 6:00 PM", "13.5"),
    "dates with names": ('start,end¶01JAN2020,"Feb 3, 2020"¶5-Mar-20,7 März 2020', "33 2"),
    "dates with zones": ("start,end¶2024-01-01T00:00:00Z,2024-01-02T06:00:00-06:00", "1.5"),
    "dates without marks": ("start,end¶20240101,20240301", "60"),
    "dates, two ends": (
        "Install date,Failure date,Last seen¶2024-01-01,2024-01-09,¶2024-01-01,,2024-01-21",
        "8 20+",
    ),
    "a date beside the time": ("Time,Hours¶2024-01-01 10:00,5¶2024-01-02 11:00,8", "5 8"),
    "a clock beside the time": (
        "Date,Time,Cycles¶2024-01-01,10:15:00,500¶2024-01-02,11:00:30,800",
        "500 800",
    ),
}

# The file, the argument that is asked for, an answer, and the result.
QUESTIONS = {
    "a thousand": ('time,status¶"1,234",1¶850,0', "decimal", ".", "1234 850+"),
    "or one": ("time¶1,234¶2,500", "decimal", ",", "1.234 2.5"),
    "points for thousands": ("km;status¶6.700;1¶12.500;0", "decimal", ",", "6700 12500+"),
    "points beside hundreds": ("km¶6.700¶850", "decimal", ",", "6700 850"),
    "a space left out": ("12, 15,18, 20, 22", "decimal", ".", "12 15 18 20 22"),
    "pairs": ("10,3¶20,5¶30,4", "separator", "none", "10.3 20.5 30.4"),
    "unnamed block": ("12 50¶41 7¶3 19", "layout", "list", "12 50 41 7 3 19"),
    "title or names": (
        "Pump failure times¶12 5 33¶41 7 19¶4",
        "layout",
        "list",
        "12 5 33 41 7 19 4",
    ),
    "total or chance": ("time¶1¶2¶3¶4¶10", "last_line", 6, "1 2 3 4 10"),
    "two times": ("os_time,pfs_time¶5,3¶8,7", "time", "PFS_time", "3 7"),
    "JMP's weight": ("Time,Censor,Weight¶50,0,1¶80,1,7", "count", "Weight", "50 80+x7"),
    "unknown names": ("foo,bar¶5,30¶8,7", "time", 2, "30 7"),
    "unknown flag": ("time,smoker¶5,1¶8,0", "event", "", "5 8"),
    "unknown flag in words": ("time,kaputt?¶5,x¶8,¶9,x", "event", "", "5 8 9"),
    "flags that differ": ("time,dead,relapse¶5,1,0¶8,0,0¶9,1,1", "event", "dead", "5 8+ 9"),
    "three codes": ("time,status¶5,2¶8,0¶9,1", "failed", (2,), "5 8+ 9+"),
    "unknown word": ("time,status¶5,failed¶8,censored¶9,stolen", "failed", "Failed", "5 8+ 9+"),
    "both senses": ("time,failed/censored¶5,1¶8,0", "failed", ("0",), "5+ 8"),
    "yes as 1 or 2": ("time,dead¶5,1¶8,2", "failed", (1,), "5 8+"),
    "survivors as 1": ("time,status¶2,0¶5,0¶7,0¶9,1¶9,1¶9,1", "failed", 0, "2 5 7 9+ 9+ 9+"),
    "only failures marked": ("time,failed¶5,x¶8,", "failed", "x", "5 8+"),
    "names that do not line up": (
        "Survival time Censored¶5 0¶8 1¶9 0¶4 0",
        "failed",
        0,
        "5 8+ 9 4",
    ),
    "number of what": ("time,status,size,number¶5,1,3,2¶8,0,1,4", "count", "", "5 8+"),
    "years": ("start,end,status¶1990,1995,1¶1992,2000,0", "span", "duration", "5 8+"),
    "day numbers": ("start date,end date¶45000,45010¶45002,45007", "span", "duration", "10 5"),
    "empty status": ("time,status¶5,¶8,", "event", "", "5 8"),
    "cens": ("time,cens¶5,1¶8,0", "failed", 1, "5 8+"),
    "count or serial": ("Number,Hours¶17,500¶4,800¶9,30", "count", "", "500 800 30"),
    "groups side by side": ("Group A,Group B¶5,7¶8,9¶3,", "time", "Group B", "7 9"),
    "thousands that count up": ("1,234¶2,345¶3,456¶4,567", "separator", "comma", "234 345 456 567"),
    "numbers as names": ("time,2019,2020,2021,2022¶5,3,4,9,7¶8,6,3,4,9", "count", "", "5 8"),
    "day or month": ("start,end¶01/02/2024,01/03/2024", "day_first", True, "29"),
    "no end": ("start,end¶2024-01-01,2024-01-09¶2024-01-05,", "until", "2024-01-31", "8 26+"),
}

FAULTS = {
    "empty": ("", "empty"),
    "blank": (" ¶¶,,¶", "empty"),
    "names only": ("time,status", "no rows of numbers"),
    "prose": ("Dear all,¶the pumps are fine.", "line 2 .* not a number"),
    "text": ("time¶5¶abc¶8", "“abc” in line 3 .* not a number"),
    "text first": ("time¶abc¶5¶8", "“abc” in line 2"),
    "text last": ("time,status¶5,1¶8,0¶abc,1", "“abc” in line 4"),
    "text last in one column": ("time¶5¶8¶abc", "“abc” in line 4"),
    "words last in one column": ("time¶5¶8¶not a number", "“not a number” in line 4"),
    "text first with no names": ("1O,1¶8,0¶9,1¶12,1", "“1O” in line 1"),
    "text in a list": ("5, 8, 9,¶12, 1O, 14", "“1O” in line 2"),
    "power as a footnote": ("time¶5¶10³¶8", "“10³” in line 3"),
    "a word before a number": ("time¶5¶about 7¶8", "“about 7” in line 3"),
    "a wide table is no list": ("5 1 60 170 80¶8 0 62 160 70¶9 1 55 180 90", "Which column"),
    "broken over lines": ("0.08, 2.09, 3.¶48, 4.87", "line 1 .* broken in two"),
    "broken by spaces": ("0. 08, 2. 09, 3. 48", "broken in two"),
    "thousands in a list": ("950 1 000 2 050 12 000", "“000” in line 1"),
    "brackets in a list": ("12, (15), 18, (20), 7", r"“\(15\)” in line 1"),
    "negative": ("time¶5¶−8", "line 3 .* negative"),
    "infinite": ("time¶5¶inf", "line 3 .* infinite"),
    "overflow": ("time¶5¶1e999", "line 3 .* infinite"),
    "both marks": ("time;status¶1.5;1¶2,5;1¶3,5;0", "“1.5” in line 2 .* decimal comma"),
    "unquoted decimal commas": ("time,status¶4,5,1¶21,3,0¶7,8,1", "Line 2 has 3 values"),
    "unquoted thousands": ("time,status¶850,1¶1,234,0¶900,1", "Line 3 has 3 values"),
    "short line": ("id time status¶1 120 1¶2 0¶3 7 1", "Line 3 has 2 values"),
    "open quote": ('time,status,note¶5,1,"bent¶8,0,ok¶9,1,ok', "quotation mark in line 2"),
    "ditto marks": ('time,status,note¶5,1,"¶8,0,ok¶9,1,"¶4,1,ok', "quotation mark in line 2"),
    "mixed units": ("life¶120 h¶3 days¶5 h", "“3 days” in line 3"),
    "a column of units": ("time,unit¶5,days¶8,weeks", "several units"),
    "mark against status": ("time,status¶5+,1¶8,0", "line 2 .* says failed"),
    "identifiers only": ("id¶1¶2¶3", "No column holds numbers"),
    "impossible date": ("start,end¶2023-01-01,2023-02-30", "line 2 .* not a date"),
    "end before start": ("start,end¶2023-03-01,2023-02-01", "line 2 .* before its start"),
    "mixed date orders": ("start,end¶13/01/2023,14/02/2023¶01/01/2023,02/15/2023", "line 3"),
    "dates alone": ("when¶2023-01-01¶2023-02-01", "start date and an end date"),
    "JSON": ('{"time": [1, 2]}', "JSON"),
    "web page": ("<html><table><tr><td>1</td></tr></table>", "web page"),
}


@pytest.mark.parametrize("case", EXPORTS)
def test_exports(case):
    text, expected = EXPORTS[case]
    assert spelt(read(text.replace("¶", "\n"))) == expected


@pytest.mark.parametrize("case", QUESTIONS)
def test_an_ambiguous_file_names_the_argument_that_settles_it(case):
    text, argument, answer, expected = QUESTIONS[case]
    text = text.replace("¶", "\n")
    with pytest.raises(lc.AmbiguousFileError, match=f"{argument}=") as raised:
        read(text)
    assert raised.value.argument == argument
    assert spelt(read(text, **{argument: answer})) == expected


@pytest.mark.parametrize("case", FAULTS)
def test_a_fault_is_named(case):
    text, message = FAULTS[case]
    with pytest.raises(lc.DataError, match=message):
        read(text.replace("¶", "\n"))


@pytest.mark.parametrize(
    ("name", "units", "failures", "total"),
    [
        ("lung.csv", 228, 165, 69593),
        ("HAHN.DAT", 96, 37, 11272500),
        ("CustomerLife.txt", 117, 74, 107172),
        ("ShockAbsorber.txt", 38, 11, 625000),
        ("Retencao.txt", 100, 82, 4571),
    ],
)
def test_published_files(name, units, failures, total):
    sample = lc.read_sample(outside_file(f"user_files/{name}"))
    assert (sample.n, sample.n_events) == (units, failures)
    assert sample.time.sum() == pytest.approx(total, rel=1e-12)


def test_status_one_and_two_gives_the_same_sample_and_can_be_flipped():
    path = TESTS / "hard_cases" / "status_1_2.csv"
    assert spelt(lc.read_sample(path)) == spelt(hard_case("heavy_censoring"))
    assert (
        examine_sample(path).summary
        == "105 units: 5 failed, 100 still running; event 2 = failed; time from “time”"
    )
    assert lc.read_sample(path, failed=1).n_events == 100


def test_failure_modes_can_be_picked():
    text = "km,mode,status\n5,seal,failed\n8,censored,censored\n9,shaft,failed"
    assert spelt(read(text)) == spelt(read(text, event="mode")) == "5 8+ 9"
    assert spelt(read(text, event="mode", failed=["Seal"])) == "5 8+ 9+"


def test_every_skipped_or_changed_line_is_in_the_notes():
    text = "Pumps\ntime,status\n5,1\n\n# paused\nNA,1\n8,\n0,1\n9,0\nTotal,2\n"
    sample = read(text)
    assert spelt(sample) == "5 2.5 9+"
    causes = {
        1: "above",
        4: "empty",
        5: "comment",
        6: "time is",
        7: "status",
        8: "zero",
        10: "total",
    }
    for line, cause in causes.items():
        assert any(f"line {line}" in note and cause in note for note in sample.notes), line


def test_overrides():
    text = "a;b;c\n5;1;x\n8;3;y\n0;1;y\nnot;data;here"
    sample = read(text, time=1, count="B", group="c", last_line=4, zeros="drop")
    assert (spelt(sample), list(sample.group)) == ("5 8x3", ["x", "y"])
    assert spelt(read("2019\n5\n8", header_line=1)) == "5 8"
    assert spelt(read("start,end\n2024-01-01,2024-01-15", unit="weeks")) == "2"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "tme"}, "Did you mean 'time'"),
        ({"time": 0}, "run from 1 to 2"),
        ({"time": "time", "event": "time"}, "cannot be both"),
        ({"failed": "7"}, "No row has the status “7”"),
        ({"decimal": ";"}, "no choice for decimal"),
        ({"encoding": "utf-9"}, "no text encoding"),
        ({"header_line": 40}, "Line 40"),
        ({"seperator": ","}, "Did you mean 'separator'"),
    ],
)
def test_a_wrong_override_is_named(options, message):
    with pytest.raises(lc.DataError, match=message):
        read("time,status\n5,1\n8,0", **options)


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Durée;Décès", "cp1252"),
        ("Время;Отказ", "cp1251"),
        ("Czas życia;Zgon", "cp1250"),
        ("Χρόνος;Βλάβη", "cp1253"),
        ("Durée;Décès", "utf-16-be"),
        ("Durée;Décès", "utf-32"),
    ],
)
def test_encodings(header, encoding):
    reading = examine_sample(f"{header}\r5,5;1\r8;0\r".encode(encoding))
    assert (";".join(reading.columns), spelt(reading.sample)) == (header, "5.5 8+")


def test_stray_bytes_and_spellings_do_not_split_a_group():
    text = "time,group\n５,Zoë\n6,Zoe\u0308\n7,ZOË.\n8,\x1b[32mZoë\x1b[0m\0\n9,Abe\n"
    sample = lc.read_sample(text.encode() + "10,Zoë".encode("cp1252"))
    assert [part.n for part in sample.groups().values()] == [5, 1]


def test_a_very_wide_table_is_still_a_table():
    rows = np.random.default_rng(1).integers(3, 5000, (150, 1200))
    names = ["time", *(f"gene{n}" for n in range(1199))]
    text = "\n".join(",".join(map(str, row)) for row in [names, *rows.tolist()])
    assert read(text).time.tolist() == rows[:, 0].tolist()


def test_sources(tmp_path):
    path = tmp_path / "named_wrongly.xlsx"
    path.write_text("time\n5\n8\n")
    for source in (path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(path.read_text())):
        assert spelt(lc.read_sample(source)) == "5 8"
    with pytest.raises(lc.DataError, match="cannot be opened"):
        lc.read_sample(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"%PDF-1.7\n1 0 obj", "PDF"),
        (lambda: b"\x89PNG\r\n\x1a\n", "image"),
        (lambda: bytes(range(256)) * 9, "binary"),
        (lambda: b"1\n" * 1_002_000, "1,000,000 rows"),
        (lambda: b"1 " * 3_000_000, "1,000,000 rows"),
        (lambda: b"1" * (50 * 2**20 + 1), "50 MB"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(lc.DataError, match=message):
        lc.read_sample(make())
