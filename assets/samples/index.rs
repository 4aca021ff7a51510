// The sample sheets inside the binary, by profile. `--demo` opens the first.
&[
    ("smu", include_str!("smu.csv")),
    ("dc", include_str!("dc.csv")),
]
