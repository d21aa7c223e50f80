"""The words that headers use, in English, Spanish, Portuguese and French.

They are written as ``headers.fold`` leaves them: in lower case, with no accents or punctuation.
"""

import re


def any_of(choices: str) -> re.Pattern[str]:
    return re.compile(rf"\b({choices})\b")


_TIME = (
    "years?|yrs?|yy|yyyy|a[nñ]os?|anho|anio|anno|agno|a o|annees?|jahr|season|temporada|campana"
    "|saison|campagne|safra|period[oe]?|time|date|fecha"
)
YEAR = re.compile(
    rf"((fishing|fishery|calendar|quota|catch|ts|decimal) ?)?({_TIME}|an|data)"
    r"( (de pesca|de peche|pesquer[oa]|calendario|civile?|of [a-z]+|\d))?"
)
TIME = any_of(
    "years?|yrs?|anos?|anho|anio|annees?|times?|timing|dates?|data|fechas?|tiempo|temps|when"
)
LEADING_TIME = re.compile("^(timing|month|mes|mois|quarter|trimestre) (of |de |del |du )?[a-z]")
DATE = any_of("dates?|fechas?|data")
PARTS_OF_YEAR = {
    any_of("months?|mon|mo|mm|mes|meses|mois"): 12,
    any_of("quarters?|qtr|qrt|qr|q|trimestres?|trim"): 4,
    any_of("semesters?|semestres?|half"): 2,
    any_of("weeks?|wk|semanas?|semaines?"): 53,
    any_of("doy|yday|julian( day)?|day of( the)? year|day|dia|jour"): 366,
}
CALENDAR = any_of("fishing|calendar|year|number|no|name|pesca|peche")
SEASON = any_of("seasons?|temporadas?|saisons?|estacion|estacao|epoca|period[oe]?")
SEASON_LENGTH = any_of(
    "season (length|duration)|length of( the)? season|duracion|duracao|duree( de( la)? saison)?"
)

_BAG = (
    "(hunting )?bags?|culls?|culled|shot|kill|killed|hunted|abatid[oa]s|cazad[oa]s|caza|abate"
    "|tableau de chasse"
)
BAG = any_of(_BAG)
CENSUS = any_of(
    "census|censos?|counts?|conteos?|recuentos?|population|poblacion|animals|animales|contagem"
    "|comptages?"
)
_CATCH = (
    f"{_BAG}|extraccion|"
    "(total)?(catch|catches|landings?)|landed|yield|harvest|removals|ct|obs c|capturas?|captures?"
    "|desembarques?|desembarcos?|descargas?|debarque[a-z]+|prises?|mises a terre"
)
_DISCARDS = "discards?|descartes?|rejets?|rejeicoes"
CATCH = any_of(f"{_CATCH}|{_DISCARDS}")
DISCARDS = any_of(_DISCARDS)
LANDINGS = any_of("landings?|landed|desembar[a-z]+|descargas?|debarquements?")
PRODUCTION = any_of("production|produccion|producao")
WEIGHT = any_of(f"{PRODUCTION.pattern}|weight|peso|poids|tonnage|quantity|quantites?")
EFFORT = any_of(
    "effort|esfuerzo|esforco|hooks|anzuelos|anzois|hamecons|hours|horas|heures|trips|viajes"
    "|viagens|mareas|marees|sorties|sets|lances|hauls|tows|traps|trampas|armadilhas|casiers"
    "|days at sea|dias de mar|jours de mer|kw days|boatdays"
)
BOATS = any_of(
    "boats?|vessels?|ships|canoes|embarcacion(es)?|embarcacoes|barcos?|buques?|lanchas|naves|navios"
    "|canoas|bateaux|navires|pirogues|fishers|fishermen|divers|pescadores|buzos|pecheurs"
)
DAYS = any_of("days?|dias?|d as|jours?")
ONE_EFFORT = any_of("h|hrs?|hour|hora|heure|trip|viaje|viagem|sortie|tow|haul|set|hook|trap")
HAULS = any_of("hauls|tows|(n|no|num) (sets|lances)")

CPUE = any_of("[cl]pue|cpua|pue|rendimiento|rendimento|rendements?")
SURVEY = any_of(
    "surveys?|biomass[ae]?|biomasa|abundance|abundancia|abondance|ssb|cruceros?|cruzeiros?"
    "|campagnes?|acoustic|acustic[oa]|acoustique"
)
INDEX = any_of(
    f"{CPUE.pattern}|{SURVEY.pattern}|(survey|biomass|abundance)?index|indices|indice|idx|bt|obs i"
)
RATE = any_of(
    "catch rates?|ta[sx]a de captura|taux de capture"
    "|(catch|landings|capturas?|captures?|prises?) (per|por|par|effort|esfuerzo|esforco)"
)
PLAIN_CPUE = re.compile(
    "(cpue|pue|(catch|captura|captures?|prises?) (per|por|par)|catch effort)"
    "( (per|por|par|unidade?|unite|d|effort|esfuerzo|esforco|boat|trip))*"
)
FLEET_OR_SURVEY = any_of(
    "spring|summer|autumn|fall|winter|primavera|verano|otono|invierno|verao|outono|inverno"
    "|printemps|ete|automne|hiver|north(ern)?|south(ern)?|east(ern)?|west(ern)?|norte|sur|sul|nord"
    "|sud|trawl(ers?)?|longline|line|gillnet|seine|purse|ll|ps|arrastre|arrasto|cerco|palangre"
    "|chalut|commercial|comercial|artisanal|artesanal|industrial|recreational|research|scientific"
    "|fleet|flota|standardi[sz]ed|nominal|egg|larval|bottom|inshore|offshore|old|new|early|late"
    "|mean|avg|est|estimate|q [1-4]|[a-d]|of|de|du"
)
"""Words that tell one true index from another."""

ERROR = any_of(
    "(log |ln )?(se|cv|ee|stderr|logse|selog|std err(or)?|standard error|error estandar"
    "|erro padrao|erreur (type|standard))( log)?|sd log|log sd"
)
CV = any_of("cv")
RELATIVE_ERROR = any_of("cv|log|ln|logse|selog")
_BOUND = (
    "lower|upper|low|high|lwr|upr|inf(?= *$)|sup(?= *$)|inferior|superior|inferieure?|superieure?"
    "|ci|lci|uci|lcl|ucl|min|max|bounds?|limits?|limite|borne|quantile|percentile"
    "|[pq] (2 5|025|05|9[0-9]+( 5)?)"
)
_SPREAD = (
    "errors?|err|erro|erreur|sd|stdev|stddev|std dev|sigma|var|variance|varianza|deviation"
    "|desviacion|desvio|ecart type|uncertainty|incertidumbre|incertitude|precision|rse|pse"
)
_COUNT = (
    "samples?|sampled|sampling|surveyed|sample size|nobs|records|observations|stations|sites"
    "|muestras|muestreos?|amostras|echantillons|estaciones|estacoes|registros"
)
BOUND = any_of(rf"{_BOUND}|ic|conf")
SHORT_BOUND = any_of("lo|hi|lb|ub|li|ls|ul|l|u")
RESCALED = any_of("(re)?scaled|rel|relativ[aeo]|(standardi|normali|estandari|padroni)[sz][a-z]+")
STANDARDISED = any_of("(standardi|estandari|padroni)[sz][a-z]+|std|stand|glm|gam")
NOMINAL = any_of("nominale?|nom|raw|unstandardi[sz]ed|bruta")
SPREAD = any_of(_SPREAD)
COUNT = any_of(f"{_COUNT}|n|no|nb|num|number|count|obs|tows|hauls|sets|lances")
ENVIRONMENT = any_of(
    "temp|temperatur[ea]|sst|tsm|oscillation|nao|enso|soi|oni|pdo|nino|climate|upwelling|anomaly"
    "|rain|rainfall|salinity|chlorophyll"
)
OTHER = any_of(
    f"{_BOUND}|{_SPREAD}|{_COUNT}|{ENVIRONMENT.pattern}|prices?|precios?|precos?|prix|value|valor"
    "|valeur|revenue|ingresos?|receita|costs?|costos?|custos?|couts?|usd|eur|quota|cuota|tac|advice"
    "|recruits?|recruitment|reclutamiento|recrutamento|recrutement|mortality|mortalidade?|length"
    "|talla|taille|comprimento|age|edad|idade|percent|porcentaje|pct|share|ratio|rate|log|ln"
    "|cumulative|cum|cumul(ee?s?)?|acumulad[oa]|predicted|pred|fitted|residuals?|smooth(ed)?"
    "|moving|rolling|lag(ged)?|rank|change|diff|zscore|proportion|prop|probability|coverage|msy"
    "|inverse|diversity|fuel|wind|inflation|market"
    "|bmsy|consumer|depth|condition|gonadosomatic|latitude|longitude|julian|doy|day of( the)? year"
    "|(?<=[a-z] )(id|code|flag|version|area|month|duration)(?= *$)"
)
LOG = any_of("log|ln")
NO_ABUNDANCE = any_of(
    f"{LOG.pattern}|{ENVIRONMENT.pattern}|prices?|precios?|precos?|prix|revenue|costs?|usd|eur|tac"
    f"|quota|cuota|cumulative|cum|length|depth|{_BOUND}|{_SPREAD}|{_COUNT}"
)
HARMLESS = any_of(r"high seas|(age|edad) \d+")
SUMMARY = any_of(
    "(sub)?total(es|s|e)?|totaux|totais|sum|suma|soma|somme|mean|average|avg|median|promedio|media"
    "|moyenne|min|max|minimum|maximum"
)
TOTAL = any_of(
    "(sub|grand )?total(es|s|e)?|totalcatch|totaux|totais|sum|suma|soma|somme|all|overall|combined"
    "|tod[oa]s|tous|ensemble"
)
PLAIN_CATCH = any_of(f"{_CATCH}|{TOTAL.pattern}")
RIVAL = any_of(
    "reported|reconstructed|official|oficial(es)?|estimated?|estimad[oa]s?|declarad[oa]s?|nominal"
    "|adjusted|corrected|corregid[oa]s?|revised|fao|ices|scenario|alternative|base"
)
"""Words that mark one of several estimates of the same catch."""
BINOMIAL = re.compile(r"[A-Z][a-z]{3,}[ ._][a-z]{2,}(us|is|a|as|um|i|ae|ens|es|ax|er)")

VALUE = any_of("values?|valor|valeur|val|obs|amount|quantity|cantidad|estimate|est|data|mean")
FLEET = any_of(
    "fleets?|flota|frota|flott(ill)?e|gears?|arte( de pesca)?|aparejo|petrecho|engin|metier"
    "|country|flag|pais|pays|bandera"
)
FISHERY = any_of("fishery|pesqueria|pescaria|pecherie")
AREA = any_of("area|zone|zona|region|stratum|estrato|sector|setor|secteur")
GROUP = any_of(f"{FLEET.pattern}|{FISHERY.pattern}|{AREA.pattern}|series|type")
CODE = any_of("id|code|codigo|no|name|nombre|type|tipo")
FLEET_FAMILIES = (
    any_of(
        "(bottom |otter |beam |pelagic |midwater )?trawl(s|ers?)?|(purse )?seine(s|rs?)?|purse"
        "|pots?|(long|hand)? ?line(s|rs?)?|gill ?nets?|nets?|traps?|dredges?|troll|bait ?boats?"
        "|pole|ll|ps|bb|gn|hl|otb|arrastre|cerco|palangre|espinel|enmalle|nasas?|arrasto|espinhel"
        "|harpoon|emalhe|linha|chalut|senne|filets?|ligne"
    ),
    any_of(
        "industri(al|elle)e?s?|art[ie]sanale?s?|recreational|recreativa|sport|deportiva|subsistence"
    ),
    any_of("com?mercial|recreational|recreativa|sport|deportiva|subsistence"),
    any_of("fleet|flota|frota"),
)
"""Ways of dividing a fishery. Two fleets of one family share no catch, as those of two may."""
REST = any_of("others?|otr[oa]s|outr[oa]s|autres|misc")
DIGITS = any_of(r"\d+")
CLASS = any_of("len|lengths?|size|tallas?|longitud|comprimento|taille|cm|mm|ages?|edad|idade")
COMPOSITION = any_of(
    "lengths?|tallas?|comprimentos?|tailles?|ages|edades|(at|by|por) (age|edad)|lfd?|caa"
    "|(age|len|size) ?comps?|compositions?|composicion|frequenc(y|ies)|frecuencias?|canum"
)
ROW_NUMBER = re.compile("|x|id|n|no|row|fila|num|nro|index|indice|idx|level 0|unnamed .*")
UNIT_TITLE = any_of("units?|unidad(es|e)?|unites?|uom|measure")
REMARK = any_of(
    "notes?|notas?|remarks?|remarques?|comments?|comentarios?|commentaires?|observac[a-z]+|obs"
    "|observations?|source|fuente|fonte|reference|ref|status|estado|statut|quality|flag|type|tipo"
    "|period[oe]?|decade|regime|phase|management|author|observer"
)
ONE_METHOD = any_of(
    "vessel|ship|buque|barco|embarcacion|navio|navire|gear|arte|engin|net|red|method|metodo|methode"
)
METHOD = any_of(f"{ONE_METHOD.pattern}|{BOATS.pattern}|{SURVEY.pattern}")
"""Labels whose change may change an index's catchability, but does not make another stock."""
_NEW = "new|changed?|replaced|nuev[oa]|cambio|nov[oa]|mudanca|nouve(au|l|lle)|changement"
NEW_METHOD = any_of(rf"({_NEW})( \w+)? {ONE_METHOD.pattern}|{ONE_METHOD.pattern} ({_NEW})")

COMMA_LANGUAGE = any_of("anos?|anho|anio|temporada|capturas?|desembarques?|esfuerzo|esforco")
"""Words of languages in which a point may set off thousands."""

TONNES = {
    "t|mt|tm|tn|tons?|tonnes?|toneladas?|metric (tons?|tonnes?)": 1.0,
    "kg|kgs|kilos?|kilograms?|kilogramos?|quilos?|kilogrammes?": 1e-3,
    "g|grams?": 1e-6,
    "lbs?|pounds|libras": 0.00045359237,
    "kt|(thousands?|000|1000|1 000|miles|mil|milliers)( de| of)? (t|tons|tonnes|toneladas)": 1e3,
    "(millions?|millones|milhoes)( de| of)? (t|tons|tonnes|toneladas)": 1e6,
}
"""Each unit of mass, in tonnes."""

MASS = any_of(
    "t|mt|tm|kt|tn|tons?|tonnes?|toneladas?|kg|kgs|kilos?|kilograms?|kilogramos?|g|lbs?|pounds"
    "|libras|quilos?"
)
UNIT = any_of(
    f"{MASS.pattern}|numbers?|n|no|individuals|individuos|ejemplares|fish|thousands?|millions?"
    "|miles|millones|mil|milliers|000|1000|days?|dias?|jours?|hours?|h|horas|heures|hooks|trips"
    "|relative|units?"
)

STOCK_TITLES = (
    "stockid|stock|stockname|fishstock|stockkeylabel|stockcode|estoque|species|especie|especies"
    "|espece|especes|speciesname|speciescode|spp|sp|commonname|scientificname|taxon|nombrecomun"
    "|recurso"
)
"""Headers of the column that names the stock, without their spaces."""
