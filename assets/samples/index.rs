// The sample sheets inside the binary, by profile. `--demo` opens the first.
&[
    ("smu", include_str!("smu.csv")),
    ("dc", include_str!("dc.csv")),
    ("unt", include_str!("unt.csv")),
    ("gmu", include_str!("gmu.csv")),
    ("carli", include_str!("carli.csv")),
    ("cswr", include_str!("cswr.csv")),
    ("postcards", include_str!("postcards.csv")),
]
