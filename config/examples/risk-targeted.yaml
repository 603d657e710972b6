# The three moment frames of Celano, Žižmond and Dolšek (2018), by pushover alone.
# The paper's text gives neither the sections nor the loads and the width of the plan. The sections
# are designed here, for a plan 18 m wide with two frames. See docs/validation/moment-frames.md.
name: risk-targeted

sites:
  bologna: {hazard: "builtin:bologna"}
  ljubljana: {hazard: "builtin:ljubljana"}
  skopje: {hazard: "builtin:skopje"}

records: {source: "builtin:p695-far-field"}

design: {ag: 0.25, ground: C, spectrum_type: 1, drift_limit: 0.0075}

archetypes:
  6S3B: &frame
    system: moment_frame
    storeys: 6
    bays: 3
    bay_width: 6.0
    first_storey_height: 4.5
    plan: [18, 18]
    model: {plasticity: lumped, rigid_joints: true, column_hinges: A, damping: 0.05}
  3S3B: {<<: *frame, storeys: 3}
  3S5B: {<<: *frame, storeys: 3, bays: 5, plan: [30, 18]}

q: {start: 6.5}

frame_ida: false

# The shipped hazard is for rock, so γim takes the spectrum on ground A.
risk_targeted: {targets: [5.0e-5, 2.0e-4], beta: 0.4, ground: A}
