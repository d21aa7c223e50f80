"""A stock has a job for each set of records, whose index `ingest` then reads."""


rule standardise:
    """Turn records into an index. It runs again only when they or their settings change."""
    output:
        index=WORK / "{stock}/standardise/{records}/index.json",
    params:
        key=key_of("standardise/{records}"),
    log:
        LOGS / "{stock}/standardise-{records}.log",
    resources:
        runtime=20,
    message:
        "{wildcards.stock}: standardising {wildcards.records}"
    run:
        do("standardise/{records}", wildcards, log)
