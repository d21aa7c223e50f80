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

_CATCH = (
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
    "|erro padrao|erreur (type|standard))( log)?"
)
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
TOTAL = any_of("total(es|s|e)?|totalcatch|totaux|totais|sum|suma|soma|somme|all|overall|combined")

VALUE = any_of("values?|valor|valeur|val|obs|amount|quantity|cantidad|estimate|est|data|mean")
GROUP = any_of("fleet|flota|frota|flotte|gear|arte|engin|area|zone|zona|region|series|type|sector")
UNIT_TITLE = any_of("units?|unidad(es|e)?|unites?|uom|measure")
REMARK = any_of(
    "notes?|notas?|remarks?|remarques?|comments?|comentarios?|commentaires?|observac[a-z]+|obs"
    "|observations?|source|fuente|fonte|reference|ref|status|estado|statut|quality|flag|type|tipo"
    "|period[oe]?|decade|regime|phase|management|author|observer"
)
METHOD = any_of(
    f"{BOATS.pattern}|{SURVEY.pattern}|ship|navio|navire|gear|arte|engin|method|metodo|methode"
)
"""Labels whose change may change an index's catchability, but does not make another stock."""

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
