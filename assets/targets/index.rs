// The targets inside the binary, in the order in which they are offered.
{
    macro_rules! files {
        ($($name:literal,)*) => {
            &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/targets/", $name, ".toml")))),*]
        };
    }
    files![
        "workbench",
        "collectionbuilder",
        "dspace",
        "dspace-saf",
        "omeka-s",
        "bulkrax",
    ]
}
