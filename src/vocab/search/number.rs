//! The singulars and plurals that a folded phrase may have. Some are no words, so look each one up.

const IRREGULAR: [(&str, &str); 9] = [
    ("man", "men"),
    ("child", "children"),
    ("foot", "feet"),
    ("tooth", "teeth"),
    ("goose", "geese"),
    ("mouse", "mice"),
    ("ox", "oxen"),
    ("f", "ves"),
    ("fe", "ves"),
];

fn takes_es(stem: &str) -> bool {
    stem.ends_with(['s', 'x', 'z', 'o']) || stem.ends_with("ch") || stem.ends_with("sh")
}

/// An initial or a number has no plural.
fn is_noun(key: &str) -> bool {
    let last = key.rsplit(' ').next().unwrap_or(key);
    last.len() > 1 && last.bytes().all(|byte| byte.is_ascii_lowercase())
}

/// Only the last word changes.
pub fn plurals(key: &str) -> Vec<String> {
    if !is_noun(key) {
        return Vec::new();
    }
    let endings = IRREGULAR.into_iter().chain([("y", "ies")]);
    let changed = endings.filter_map(|(one, many)| Some([key.strip_suffix(one)?, many].concat()));
    changed
        .chain((!key.ends_with('s')).then(|| format!("{key}s")))
        .chain(takes_es(key).then(|| format!("{key}es")))
        .collect()
}

pub fn singulars(key: &str) -> Vec<String> {
    let endings = IRREGULAR.into_iter().chain([("y", "ies")]);
    let changed = endings.filter_map(|(one, many)| Some([key.strip_suffix(many)?, one].concat()));
    let without_s = key.strip_suffix('s').filter(|stem| !stem.ends_with('s'));
    let without_es = key.strip_suffix("es").filter(|stem| takes_es(stem));
    changed
        .chain(without_s.into_iter().chain(without_es).map(String::from))
        .filter(|singular| is_noun(singular))
        .collect()
}

/// The phrase itself, then its plurals, then its singulars.
pub fn in_any_number(key: &str) -> Vec<String> {
    [vec![key.to_owned()], plurals(key), singulars(key)].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_number_leads_to_the_other() {
        let pairs = "barn:barns,public library:public libraries,church:churches,fireman:firemen,\
                     knife:knives,school child:school children,bus:buses,valley:valleys";
        for (one, many) in pairs.split(',').filter_map(|pair| pair.split_once(':')) {
            assert!(plurals(one).contains(&many.into()), "{one}");
            assert!(singulars(many).contains(&one.into()), "{many}");
        }
        assert!(singulars("glass").is_empty() && plurals("1920").is_empty());
        assert_eq!(singulars("planes"), ["plane"]);
    }
}
