//! A `.prj`: the coordinate system of the grid beside it, as well-known text or in ArcInfo's older form.

use super::{MapUnit, System};
use crate::{base::text, format::Input};

/// Real systems nest five deep.
const DEEPEST: usize = 12;
const PROJECTED: [&str; 5] = ["projcs", "projcrs", "projectedcrs", "local_cs", "engcrs"];
const GEOGRAPHIC: [&str; 4] = ["geogcs", "geogcrs", "geodcrs", "geographiccrs"];
const VERTICAL: [&str; 4] = ["vertcs", "vert_cs", "vertcrs", "verticalcrs"];
const UNITS: [&str; 2] = ["unit", "lengthunit"];

/// `KEYWORD["name", 1.5, OTHER[...]]`, in lower case.
#[derive(Default)]
struct Node {
    keyword: String,
    name: String,
    words: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    /// The nodes of a text, as the children of one. `None` unless the brackets match.
    fn parse(text: &str) -> Option<Self> {
        let (mut open, mut word) = (vec![Self::default()], String::new());
        let mut letters = text.chars();
        while let Some(letter) = letters.next() {
            match letter {
                '"' => {
                    let quoted: String = letters.by_ref().take_while(|&next| next != '"').collect();
                    let node = open.last_mut()?;
                    if node.name.is_empty() {
                        node.name = quoted;
                    }
                }
                '[' | '(' if open.len() < DEEPEST => {
                    open.push(Self { keyword: std::mem::take(&mut word), ..Self::default() })
                }
                '[' | '(' => return None,
                ',' | ';' | ']' | ')' => {
                    open.last_mut()?
                        .words
                        .extend((!word.is_empty()).then(|| std::mem::take(&mut word)));
                    if matches!(letter, ']' | ')') {
                        let closed = open.pop()?;
                        open.last_mut()?.children.push(closed);
                    }
                }
                _ if letter.is_whitespace() => {}
                _ => word.push(letter),
            }
        }
        open.pop().filter(|_| open.is_empty())
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| keywords.contains(&&*child.keyword))
    }

    fn descendants(&self) -> Vec<&Self> {
        self.children.iter().flat_map(|child| [vec![child], child.descendants()].concat()).collect()
    }

    /// Its one number. A decimal comma splits that in two.
    fn number(&self) -> Option<f64> {
        self.words.join(".").parse().ok()
    }

    /// The metres in the unit of a system. The newer form gives it for each axis.
    fn unit(&self) -> Option<f64> {
        let unit = self.child(&UNITS).or_else(|| self.child(&["axis"])?.child(&UNITS))?;
        let number = unit.number().filter(|metres| (1e-4..1e4).contains(metres));
        // A factor that was rounded, or mangled by a spreadsheet, counts for less than its name.
        let named = MapUnit::metres_in(&unit.name);
        number.filter(|own| named.is_none_or(|named| (own / named - 1.0).abs() < 1e-4)).or(named)
    }
}

fn of_well_known_text(text: &str) -> Option<System> {
    let root = Node::parse(text)?;
    let nodes = root.descendants();
    let find = |keywords: &[&str]| nodes.iter().find(|node| keywords.contains(&&*node.keyword));
    let mut system = match find(&PROJECTED) {
        Some(map) => {
            // Programs name one system in many ways, but give it the same figures.
            let parts = map.descendants();
            let parameters = parts.iter().filter(|node| node.keyword == "parameter");
            let numbers =
                parameters.filter_map(|node| node.number()).filter(|&number| number != 0.0);
            let mut figures: Vec<String> =
                numbers.map(|number| format!("{:.4}", number as f32)).collect();
            figures.sort();
            System::new(MapUnit::projected(map.unit()?, text), Some(figures.join(" ")))
        }
        None => find(&GEOGRAPHIC).map(|_| System::new(MapUnit::Degrees, None))?,
    };
    system.height_unit = find(&VERTICAL).and_then(|heights| heights.unit());
    Some(system)
}

/// Lines such as `Units FEET`.
fn of_arc_info(text: &str) -> Option<System> {
    let value = |key: &str| {
        let mut lines = text.lines().filter_map(|line| line.trim().split_once(char::is_whitespace));
        lines.find(|(name, _)| *name == key).map(|(_, value)| value.trim())
    };
    // Its plain feet are those of the US survey, and a number is how many units make a metre.
    let metres = |name: &str| match name {
        "feet" => MapUnit::metres_in("survey feet"),
        _ => MapUnit::metres_in(name).or_else(|| {
            name.replace(',', ".")
                .parse()
                .ok()
                .map(f64::recip)
                .filter(|metres| (1e-4..1e4).contains(metres))
        }),
    };
    let projection = value("projection")?;
    let unit = match (projection, value("units")) {
        ("geographic", None | Some("dd")) => MapUnit::Degrees,
        ("geographic", _) => return None,
        (_, units) => MapUnit::Length(metres(units?)?),
    };
    let zone = value("zone").or(value("fipszone")).unwrap_or_default();
    let system = System::new(unit, Some(format!("{projection} {zone}")));
    Some(System { height_unit: value("zunits").and_then(metres), ..system })
}

impl System {
    pub(in crate::format) fn of_text(text: &str) -> Option<Self> {
        let text = text.to_lowercase().replace(['“', '”', '„'], "\"");
        of_well_known_text(&text).or_else(|| of_arc_info(&text))
    }

    /// That of the `.prj` beside a file, or else the file's `own`.
    pub(in crate::format) fn beside(input: &Input, mut own: Self) -> Self {
        let Some(bytes) = &input.beside.projection else { return own };
        let text = text::decode(bytes, None).content;
        Self::of_text(&text).unwrap_or_else(|| {
            own.notes.push(note!("The .prj beside it is damaged, or of a kind that simterra does not know, so it was left out. If the map is in feet, the ground is smaller than it is shown."));
            own
        })
    }
}
