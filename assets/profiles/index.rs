// The profile files inside the binary. One at the top with no `title` is only there to be extended,
// and one in a folder is only there to be included.
{
    macro_rules! files {
        ($($path:literal,)*) => {
            &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/profiles/", $path)))),*]
        };
    }
    files![
        "base.toml",
        "smu.toml",
        "unt-lists.toml",
        "unt.toml",
        "gmu.toml",
        "carli.toml",
        "cswr.toml",
        "dc.toml",
        "shared/workflow.toml",
    ]
}
