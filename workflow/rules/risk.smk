rule fragility:
    input:
        lambda wildcards: flow.chains(wildcards.q, wildcards.archetype),
    output:
        [layout.of_design(table) for table in rows.OF_ANY_RUNS],
    log:
        layout.log("q{q}/{archetype}/fragility"),
    params:
        orders.fragility,
    shell:
        STEP


# The only checkpoint: its verdict decides whether another q is tried.
checkpoint verify:
    input:
        [flow.of_designs(table) for table in (rows.RUNS, rows.STATIC, rows.MODELS)],
        layout.table(rows.HAZARD),
        flow.dispersions,
        flow.sweeps,
    output:
        [layout.of_trial(table) for table in rows.OF_A_TRIAL],
    log:
        layout.log("q{q}/verify"),
    params:
        orders.verify,
    shell:
        STEP


def finished_trials():
    return flow.trials(lambda q: checkpoints.verify.get(q=q))
