//! The ordinary words that show where a name starts or ends.

/// These have a capital before a name: Senator Caraway, Fort Bliss.
pub const BEFORE_NAME: &str = "admiral ambassador archbishop aunt bishop brother captain cardinal \
    chancellor chief colonel commander commissioner commodore congressman congresswoman corporal \
    dean doctor emperor empress father general governor judge justice king lady lieutenant lord \
    madame major mayor miss pope president prince princess private professor queen rabbi \
    representative reverend saint secretary senator sergeant sheriff sir sister uncle \
    camp cape fort hotel hurricane lake mount port rio san santa";
/// What follows one of these is a name, whatever else the word means.
pub const NAME_FOLLOWS: &str =
    "mr mrs ms dr rev gen col capt lt sgt maj gov sen prof hon mt ft uss";
pub const ALWAYS_CAPITAL: &str =
    "mr mrs jr sr st ave blvd rd co inc corp ltd bros dept thanksgiving";
/// These end a name: Fairfax County.
pub const AFTER_NAME: &str = "academy airport alley avenue basin bay beach boulevard bridge building \
    canal canyon capitol castle cathedral cemetery center chapel church city club collection \
    college company corporation county courthouse creek dam depot desert expedition exposition \
    falls field forest fork foundation fountain gallery gap garden gardens glacier gorge hall harbor \
    heights highway hill hills hospital hotel inn institute island islands lake library lodge \
    memorial mill mills mine monument mountain mountains museum ocean palace parish park parkway \
    pass peak pike place plantation plaza point railroad railway ranch reservoir ridge river road \
    school sea seminary society springs square stadium station street studio temple theater theatre \
    tower township trail university valley";
/// These end a name that may have ordinary words in it: Fairfax High School.
pub const ENDS_LONG_NAME: &str = "academy administration agency association bank board bureau center \
    church club co college commission committee company corporation corps council department \
    exposition fair festival forest foundation hospital hotel inc institute league library museum \
    park railroad railway school society university";
/// Any word before one of these is a name, unless an article comes first: Elm Street.
pub const AFTER_ANY_WORD: &str = "street st avenue ave boulevard blvd county creek township";
pub const KINDS_OF_STREET: &str = "across along brick busy city cobblestone commercial dirt down \
    downtown empty muddy narrow near residential rural side snowy town unknown village wide";
pub const BEFORE_OF: &str = "academy bank battle bay church college commonwealth department diocese \
    district duke gulf institute isle kingdom library museum republic treaty university";
pub const MONTHS_TOO: &str = "march may august jan feb mar apr aug sep sept oct nov dec";
pub const PLACE_FOLLOWS: &str = "in at near from to of";
pub const DETERMINERS: &str = "a an the his her their its our my your this that some two three";
