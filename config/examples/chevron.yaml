# The four-storey chevron frame of Longo, Montuori and Piluso (2008), by three design rules.
# The paper's text gives no geometry. Its slendernesses imply braces of 5 m, here in bays of 8 m and
# storeys of 3 m. A plan of four bays by four is assumed. See docs/validation/chevron.md.
name: chevron

intensity_measure: {type: sa, period: 0.6}

sites:
  high_seismicity: {hazard: {ag: 0.35, k: 3.0}}   # the power law of EN 1998-1

records: {source: "builtin:p695-far-field"}

# As in the paper, steel has its nominal strength throughout, and braces may be of class 2.
design: {ag: 0.35, ground: A, ductility_class: DCM, material_overstrength: 1.0}

archetypes:
  ec8: &frame
    system: chevron
    rule: ec8
    storeys: 4
    storey_height: 3.0
    bay_width: 8.0
    plan: [32, 32]
    braced_bays: 2
    tributary_width: 4.0
    analysis: lateral_force
    steel: S235
    loads: {dead: 4.0, roof_dead: 4.0, live: 2.0}
    clear_length: 1.0
    column_families: [HEA, HEB]
    beam_families: [HEM]
    model: {base: pinned, expected_strength: 1.0}
  plastic: {<<: *frame, rule: plastic}
  reduced: {<<: *frame, rule: reduced_section}

q: {start: 2.5, max_iterations: 1}

ida: {stripes: [0.15, 0.25, 0.35, 0.5, 0.7, 1.0, 1.4], runs_per_job: 7}

reliability: {drift_capacity: 0.02}
