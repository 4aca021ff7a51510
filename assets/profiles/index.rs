// The profiles inside the binary. One with no `title` is only there to be extended.
&[
    ("base", include_str!("base.toml")),
    ("smu", include_str!("smu.toml")),
    ("unt-lists", include_str!("unt-lists.toml")),
    ("unt", include_str!("unt.toml")),
    ("gmu", include_str!("gmu.toml")),
    ("carli", include_str!("carli.toml")),
    ("cswr", include_str!("cswr.toml")),
    ("dc", include_str!("dc.toml")),
]
