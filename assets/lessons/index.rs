// The courses inside the binary, in the order in which they are offered.
&[
    ("tour", include_str!("tour.toml")),
    ("gmu", include_str!("gmu.toml")),
]
