# CDC's codes for the BRFSS variables of 2005 to 2024 that a build can check.

# How each meaning is known in a label. A label is matched in lower case, with `less than` for `<`,
# no apostrophes or thousands marks, and a space for other punctuation. It must match one meaning.
# A meaning that is not listed is known by its own words.
spellings:
  no answer: 'don.?t know|do not know|not sure|refus|missing|unknown|not asked|^(dk|ref|unk|na|blank)\b'
  "yes": '^(yes|y|true)\b(?!.*(pregnan|gestation))'
  "no": '^(no|n|false|not|non)\b(?!.*(pre ?diab|bo\w+line|pre ?hyper|pregnan))'
  only in pregnancy: 'pregnan|gestation'
  borderline: 'pre ?diab|bo\w+line|pre ?hyper'
  none: '^(none|no days|zero)$'
  male: '^(male|m|man|men)$'
  female: '^(female|f|woman|women)$'
  white: '^(non hispanic |nh )?(white|caucasian)'
  black: '^(non hispanic |nh )?(black|african)'
  aian: 'american indian|native american|\bai ?an\b'
  asian: '^(non hispanic |nh )?asian(?!.*(pacific|\bpi\b))'
  nhpi: '^(?!.*asian).*(hawaiian|pacific|\bnho?pi\b)'
  other: '^(non hispanic |nh |some )?other(?! pacific)'
  multiracial: '^(?!.*other).*(multi|two or more)'
  hispanic: '^(hispanic|latin)'
  no school: '^never attended|^no school'
  grades 1-8: '^grades? 1 (\w+ )?8|^elementary'
  grades 9-11: '^grades? 9 |^some high|^(less than|did not \w+) (high school|hs)'
  under high school: '^(less than|did not \w+) (high school|hs)'
  high school: '^grade 12|^(graduated )?(high school|hs)\b'
  some college: '^college 1|^some college|^attended college'
  college: '^college( 4| grad|$)|^graduated (from )?college'
  within a year: '^within (the )?past year'
  within 2 years: '^within (the )?past 2 '
  within 3 years: '^within (the )?past 3 '
  within 5 years: '^within (the )?past 5 '
  within 10 years: '^within (the )?past 10 '
  5 or more years ago: '^5 (or more )?years (or more )?ago'
  10 or more years ago: '^10 (or more )?years (or more )?ago'
  up to date: '^(had|yes)\b'
  overdue: '^did not'
  never tested: '^(have )?never'
  active: '^(had|yes|active)\b'
  inactive: '^(no|inactive)\b'
  insured: '^(have|yes|insured)\b'
  uninsured: '^(do not|no|uninsured)\b'
  normal weight: '^(normal|neither|healthy)'
  obese: '^obes'
  6 or more: '^6 or more'
  smokes every day: 'every day'
  smokes some days: 'some days'
  former smoker: '^former'
  never smoked: '^never'

# `span` is a range of whole numbers that stand for themselves, and `no_answer` lists the codes for
# don't know, refused and missing. A scale `by_amount` is of ages or dollars, whose labels are known
# by the bound that they end with.
scales:
  - variables: SEX SEX1
    codes: {1: male, 2: female}
    no_answer: [7, 9]
  - variables: _SEX SEXVAR
    codes: {1: male, 2: female}
  - variables: AGE
    span: [18, 120]
    no_answer: [7, 9]
  - variables: _AGE80 _IMPAGE
    span: [18, 99]
  - variables: _AGEG5YR
    by_amount: true
    codes: {1: 18-24, 2: 25-29, 3: 30-34, 4: 35-39, 5: 40-44, 6: 45-49, 7: 50-54, 8: 55-59,
      9: 60-64, 10: 65-69, 11: 70-74, 12: 75-79, 13: 80+}
    no_answer: [14]
  - variables: RACE2
    codes: {1: white, 2: black, 3: asian, 4: nhpi, 5: aian, 6: other, 7: multiracial, 8: hispanic}
    no_answer: [9]
  - variables: _RACE _RACE1 _RACEPRV
    codes: {1: white, 2: black, 3: aian, 4: asian, 5: nhpi, 6: other, 7: multiracial, 8: hispanic}
    no_answer: [9]
  - variables: _RACEPR1
    codes: {1: white, 2: black, 3: aian, 4: asian, 5: nhpi, 6: multiracial, 7: hispanic}
  - variables: _IMPRACE
    codes: {1: white, 2: black, 3: asian, 4: aian, 5: hispanic, 6: other}
  - variables: _RACEGR2 _RACEGR3 _RACEGR4
    codes: {1: white, 2: black, 3: other, 4: multiracial, 5: hispanic}
    no_answer: [9]
  - variables: _RACE_G _RACE_G1
    codes: {1: white, 2: black, 3: hispanic, 4: other, 5: multiracial}
  - variables: EDUCA
    codes: {1: no school, 2: grades 1-8, 3: grades 9-11, 4: high school, 5: some college, 6: college}
    no_answer: [9]
  - variables: _EDUCAG
    codes: {1: under high school, 2: high school, 3: some college, 4: college}
    no_answer: [9]
  - variables: INCOME2
    by_amount: true
    codes: {1: 0-9999, 2: 10000-14999, 3: 15000-19999, 4: 20000-24999, 5: 25000-34999,
      6: 35000-49999, 7: 50000-74999, 8: 75000+}
    no_answer: [77, 99]
  - variables: INCOME3
    by_amount: true
    codes: {1: 0-9999, 2: 10000-14999, 3: 15000-19999, 4: 20000-24999, 5: 25000-34999,
      6: 35000-49999, 7: 50000-74999, 8: 75000-99999, 9: 100000-149999, 10: 150000-199999,
      11: 200000+}
    no_answer: [77, 99]
  - variables: _INCOMG
    by_amount: true
    codes: {1: 0-14999, 2: 15000-24999, 3: 25000-34999, 4: 35000-49999, 5: 50000+}
    no_answer: [9]
  - variables: _INCOMG1
    by_amount: true
    codes: {1: 0-14999, 2: 15000-24999, 3: 25000-34999, 4: 35000-49999, 5: 50000-99999,
      6: 100000-199999, 7: 200000+}
    no_answer: [9]
  - variables: DIABETE2 DIABETE3 DIABETE4 BPHIGH4 BPHIGH6
    codes: {1: "yes", 2: only in pregnancy, 3: "no", 4: borderline}
    no_answer: [7, 9]
  - variables: DIABAGE2 DIABAGE3 DIABAGE4
    span: [1, 97]
    no_answer: [98, 99]
  - variables: MENTHLTH PHYSHLTH POORHLTH
    span: [1, 30]
    codes: {88: none}
    no_answer: [77, 99]
  - variables: SLEPTIME SLEPTIM1
    span: [1, 24]
    no_answer: [77, 99]
  - variables: GENHLTH
    codes: {1: excellent, 2: very good, 3: good, 4: fair, 5: poor}
    no_answer: [7, 9]
  - variables: EMTSUPRT SDHFOOD1 SDHISOLT SDLONELY
    codes: {1: always, 2: usually, 3: sometimes, 4: rarely, 5: never}
    no_answer: [7, 9]
  - variables: CHECKUP CHECKUP1 LASTDEN3 LASTDEN4
    codes: {1: within a year, 2: within 2 years, 3: within 5 years, 4: 5 or more years ago, 8: never}
    no_answer: [7, 9]
  - variables: HOWLONG
    codes: {1: within a year, 2: within 2 years, 3: within 3 years, 4: within 5 years,
      5: 5 or more years ago, 8: never}
    no_answer: [7, 9]
  - variables: HPLSTTST LASTPAP2 LSTBLDS3 LSTBLDS4 SDNATEST VCLNTEST
    codes: {1: within a year, 2: within 2 years, 3: within 3 years, 4: within 5 years,
      5: 5 or more years ago}
    no_answer: [7, 9]
  - variables: COLNTEST SIGMTEST
    codes: {1: within a year, 2: within 2 years, 3: within 5 years, 4: within 10 years,
      5: 10 or more years ago}
    no_answer: [7, 9]
  - variables: LASTSIG3
    codes: {1: within a year, 2: within 2 years, 3: within 3 years, 4: within 5 years,
      5: within 10 years, 6: 10 or more years ago}
    no_answer: [7, 9]
  - variables: HADSGCO1
    codes: {1: sigmoidoscopy, 2: colonoscopy}
    no_answer: [7, 9]
  - variables: RMVTEETH RMVTETH3 RMVTETH4
    codes: {1: 1 to 5, 2: 6 or more, 3: all, 8: none}
    no_answer: [7, 9]
  - variables: _BMI4CAT
    codes: {1: normal weight, 2: overweight, 3: obese}
    no_answer: [9]
  - variables: _BMI5CAT
    codes: {1: underweight, 2: normal weight, 3: overweight, 4: obese}
  - variables: _CHOLCHK _CHOLCH1 _CHOLCH2 _CHOLCH3
    codes: {1: up to date, 2: overdue, 3: never tested}
    no_answer: [9]
  - variables: _CRCREC1 _CRCREC2 _CRCREC3
    codes: {1: up to date, 2: overdue, 3: never tested}
  - variables: _HLTHPLN _HLTHPL1 _HLTHPL2
    codes: {1: insured, 2: uninsured}
    no_answer: [9]
  - variables: _TOTINDA
    codes: {1: active, 2: inactive}
    no_answer: [9]
  - variables: _SMOKER3
    codes: {1: smokes every day, 2: smokes some days, 3: former smoker, 4: never smoked}
    no_answer: [9]
  - codes: {1: "no", 2: "yes"}
    no_answer: [9]
    variables: >-
      _ALTETH2 _ALTETH3 _CASTHM1 _CASTHMA _HIGHRSK _LTASTH1 _RFBING3 _RFBING4 _RFBING5 _RFBING6
      _RFBMI4 _RFBMI5 _RFCHOL _RFCHOL1 _RFCHOL2 _RFCHOL3 _RFDRHV3 _RFDRHV4 _RFDRHV5 _RFDRHV6
      _RFDRHV7 _RFDRHV8 _RFDRHV9 _RFDRMN3 _RFDRMN4 _RFDRWM3 _RFDRWM4 _RFHYPE5 _RFHYPE6 _RFSMOK3
  - codes: {1: "yes", 2: "no"}
    no_answer: [9]
    variables: >-
      CADULT1 CCLGHOUS CELLFON5 CELPHONE COLGHOUS CSTATE1 CTELENM1 CTELENUM INSULIN IPVSAFE
      LADULT1 PVTRESD3 PVTRESID RESPSLC1 SVSAFE _AIDTST2 _AIDTST3 _AIDTST4 _DENVST2 _DENVST3
      _FLSHOT3 _FLSHOT4 _FLSHOT5 _FLSHOT6 _FLSHOT7 _MAM502Y _PNEUMO2 _PNEUMO3 _RFBLDS2 _RFBLDST
      _RFMAM21 _RFMAM22 _RFMAM23 _RFMAM2Y _RFNOPA _RFPAMOD _RFPAP32 _RFPAVIG _RFPSA21 _RFPSA22
      _RFPSA23 _RFPSA2Y _RFSIGM2
  - codes: {1: "yes", 2: "no"}
    no_answer: [7, 9]
    variables: >-
      ACEDEPRS ACEDRINK ACEDRUGS ACEPRISN ADANXEV ADDEPEV ADDEPEV2 ADDEPEV3 ARTHDIS2 ARTHEDU
      ARTHEXER ARTHWGT ASATTACK ASBIADVC ASBIALCH ASBIBING ASBIDRNK ASBIRDUC ASTHMA2 ASTHMA3
      ASTHNOW BINGEDRV BLDSTFIT BLDSTOL1 BLDSTOOL BLIND BLOODCHO BPEATADV BPEATHBT BPEXER BPEXRADV
      BPMEDADV BPMEDS BPMEDS1 CALLBACK CAREGIVE CASTHDX2 CASTHNO2 CDDISCU1 CDDISCUS CDHOUS1
      CDSOCIA1 CDWORRY CELLFON2 CERVSCRN CHCCOPD CHCCOPD1 CHCCOPD2 CHCCOPD3 CHCKDNY1 CHCKDNY2
      CHCKIDNY CHCOCNC1 CHCOCNCR CHCSCNC1 CHCSCNCR CHOLMED1 CHOLMED2 CHOLMED3 CIFLUMST CIFLUSH2
      CIFLUSHT CIHCPROF CIMEDS CIMEMLO1 CIMEMLOS CMDGPDSL CMDGPGEN CMDGPPWR CNCRHAVE COLNCNCR
      COLNSCPY COPDBRTH COPDBTST COPDCOGH COPDDOC COPDFLEM COPDHOSP COPDQOL COPDTEST COVIDPO1
      COVIDSM1 COVIDSMP COVIDVA1 CPDEMO1 CPDEMO1A CPDEMO2 CPDEMO3 CRGVALZD CRGVCHNG CRGVEXPT
      CRGVHOU1 CRGVHOU2 CRGVHOUS CRGVNURS CRGVPER1 CRGVPER2 CRGVPERS CRVCLHPV CRVCLPAP CSRVCLIN
      CSRVCTRL CSRVDEIN CSRVINSR CSRVINST CSRVPAIN CSRVRTRN CSRVSUM CSRVTRT CSTATE CTELNUM1
      CVDASPRN CVDCRHD3 CVDCRHD4 CVDINFR3 CVDINFR4 CVDSTRK3 DEAF DECIDE DIABEDU DIABEYE DIABPILL
      DIADRVST DIAR30DY DIARSMP DIFFALON DIFFDRES DIFFWALK DIGRECEX DIRCONT1 DRADVISE DRHPAD1
      DRHPCH DRNKANY4 DRNKANY5 DRNKANY6 ECIGARET EXERANY2 FEETSORE FIREARM4 FIREARM5 FLSYAQ01
      FLSYAQ02 FLSYAQ03 FLSYAQ07 FLSYAQ08 FLSYCQ01 FLSYCQ02 FLUSHCH1 FLUSHCH2 FLUSHOT3 FLUSHOT4
      FLUSHOT5 FLUSHOT6 FLUSHOT7 FLUSPRY2 FLUSPRY3 FOLICACD FOODSTMP GP3DYFD1 GP3DYFOD GP3DYWTR
      GPBATRAD GPFLSLIT GPMNDEVC GPVACPL1 GPVACPLN GUNLOAD H1N1AQ01 H1N1AQ02 H1N1AQ04 H1N1AQ07
      H1N1AQ08 H1N1CQ01 H1N1CQ02 HADHYST2 HADMAM HADPAP2 HADSEX HADSIGM3 HADSIGM4 HAREHAB HAREHAB1
      HASYMP1 HASYMP2 HASYMP3 HASYMP4 HASYMP5 HASYMP6 HAVARTH2 HAVARTH3 HAVARTH4 HAVARTH5 HAVECFS
      HAVEHEPB HAVEHEPC HAVHPAD HAVHPCH HEATTBCO HEPBRSN HEPBVAC HISPANC2 HIVRDTS2 HIVRDTST
      HIVRISK2 HIVRISK3 HIVRISK4 HIVRISK5 HIVTST5 HIVTST6 HIVTST7 HLTHPLAN HLTHPLN1 HOMBPCHK
      HOMRGCHK HPVADVC3 HPVTEST HRCHRNIL HRDIRCAR HRSTLHAV HRVOLNTR IAQCODT1 IAQCODTR IAQGASAP
      IAQHTSRC IAQMOLD INDOORS INSULIN1 INTERNET IPVPHHRT IPVPHYV1 IPVPHYV2 IPVPHYVL IPVPVL12
      IPVSXINJ IPVTHRAT IPVUWSEX JOINTRT2 JOINTSYM LANDLINE LCSCTSC1 LCSSCNCR LMTJOIN2 LMTJOIN3
      LOADULK2 LOSEWT MAINTAIN MARJDAB MARJEAT MARJOTHR MARJSMOK MARJVAPE MEDBILL1 MEDBILLS
      MEDCOST MEDCOST1 MEDICARE MEDSHEPB MENTCIGS MENTECIG MISTMNT MODPACT MULTIVIT NOCOV121
      NUMHHOL2 NUMHHOL3 NUMHHOL4 OSTPROS PAIN30DY PCPSAAD1 PCPSAAD2 PCPSAAD3 PCPSAADV PCPSADI1
      PCPSADIS PCPSARE1 PCPSAREC PDIABTST PFPPREPR PFPPRGNT PFPPRVN4 PHYACT PNEUVAC3 PNEUVAC4
      PREDIAB PREGNANT PRIRHEPC PROFEXAM PROSTATE PSATEST PSATEST1 PVTRESD2 QLACTLM2 RCHISLAT
      RDUCHART RDUCSTRK RLIVPAIN RREMTSM2 RRPHYSM2 SDHBILLS SDHEMPLY SDHTRNSP SDHUTILS SHINGLE1
      SHINGLE2 SHINGLES SIGMSCPY SLEPBRTH SLEPSNO2 SLEPSNOR SMALSTOL SMCCALQT SMCCNSLQ SMCMEDQT
      SMCPROGQ SMCQUITL SMCTIMEQ SMCTRYQT SMOKE100 STOOLDN1 STOOLDN2 STOOLDNA STOPSMK2 STREHAB
      STREHAB1 STRSYMP1 STRSYMP2 STRSYMP3 STRSYMP4 STRSYMP5 STRSYMP6 SVEANOS1 SVEANOSX SVEHDSE1
      SVEHDSEX SVHADSEX SVHDSX12 SVNOSEX SVNOSX12 SVNOTCH SVNOTCH2 SVSEXTCH TELSERV2 TELSERV3
      TNSARCNT TNSARCV TNSCRCNT TNSCRCV TOLDCFS TOLDHEPC TOLDHI2 TOLDHI3 TRETHEPC USEEQUIP
      USEEVER3 USOTHNW1 VAIRQAFG VETERAN VETERAN1 VETERAN3 VHCOMBAT VHDRPTSD VHDRTBI VHTAKLIF
      VIATWORK VIATWRK2 VIGLUCMA VIGLUMA3 VIGPACT VIINSUR VIINSUR3 VIMACDEG VIMACDG3 VIRCOLO1
      VIRCOLON VITAMINS WRKHCF1 WTCHGINT WTCHSALT
