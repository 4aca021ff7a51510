// The courses inside the binary, in the order in which they are offered.
&[
    ("tour", include_str!("tour.toml")),
    ("smu", include_str!("smu.toml")),
    ("unt", include_str!("unt.toml")),
    ("gmu", include_str!("gmu.toml")),
    ("carli", include_str!("carli.toml")),
    ("cswr", include_str!("cswr.toml")),
]
