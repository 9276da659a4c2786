//! Single values in a recipe file.

use std::path::PathBuf;

use toml::de::DeValue;

use crate::{Choice, Sides, Span, base::choice::closest, format::Rules};

/// The word for a value that is left to simterra.
const AUTO: &str = "auto";

/// What a setting takes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Takes {
    pub(crate) is_whole: bool,
    pub(crate) may_be_auto: bool,
    /// It is on or off, so its flag needs no value.
    pub(crate) is_a_switch: bool,
    /// Each name with its summary, if it takes one of a few.
    pub(crate) choices: Vec<(&'static str, &'static str)>,
}

/// A setting as TOML. A failed read says what was expected, worded to follow "must be".
pub(super) trait Value {
    fn to_toml(&self) -> String;
    fn read(&mut self, value: &DeValue) -> Result<(), String>;

    /// As it would be typed after a flag, or `None` for "auto".
    fn typed(&self) -> Option<String> {
        Some(self.to_toml().trim_matches('"').into())
    }

    fn takes(&self) -> Takes {
        Takes::default()
    }
}

pub(super) fn is_auto(value: &DeValue) -> bool {
    value.as_str().is_some_and(|text| text.trim().eq_ignore_ascii_case(AUTO))
}

fn quoted(text: &str) -> String {
    toml::Value::String(text.into()).to_string()
}

/// A number's digits, even if someone has put them in quotes.
fn digits(value: &DeValue) -> Option<String> {
    match value {
        DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
            .ok()
            .map(|number| number.to_string()),
        DeValue::Float(number) => Some(number.as_str().into()),
        DeValue::String(text) => Some(text.trim().into()),
        _ => None,
    }
}

impl Value for f32 {
    fn to_toml(&self) -> String {
        format!("{self:?}")
    }

    fn typed(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        *self = digits(value)
            .and_then(|digits| digits.parse().ok())
            .ok_or("a number, such as 20 or 0.5")?;
        Ok(())
    }
}

impl Value for bool {
    fn to_toml(&self) -> String {
        self.to_string()
    }

    fn takes(&self) -> Takes {
        Takes {
            is_a_switch: true,
            choices: vec![("false", "Off"), ("true", "On")],
            ..Takes::default()
        }
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let quoted = || value.as_str()?.trim().to_ascii_lowercase().parse().ok();
        *self = value.as_bool().or_else(quoted).ok_or("true or false")?;
        Ok(())
    }
}

macro_rules! whole_number_value {
    ($($type:ty),+) => {$(
        impl Value for $type {
            fn to_toml(&self) -> String {
                // TOML's integers end at 2^63.
                if *self as i128 <= i64::MAX.into() { self.to_string() } else { quoted(&self.to_string()) }
            }

            fn takes(&self) -> Takes {
                Takes { is_whole: true, ..Takes::default() }
            }

            fn read(&mut self, value: &DeValue) -> Result<(), String> {
                let whole = |digits: String| digits.strip_suffix(".0").unwrap_or(&digits).parse().ok();
                *self = digits(value).and_then(whole).ok_or(if <$type>::MIN == 0 { "a whole number, 0 or more" } else { "a whole number" })?;
                Ok(())
            }
        }
    )+};
}
whole_number_value!(u32, u64, usize, i32);

impl<T: Choice> Value for T {
    fn to_toml(&self) -> String {
        quoted(self.name())
    }

    fn takes(&self) -> Takes {
        let choices = T::ALL.iter().map(|choice| (choice.name(), choice.summary())).collect();
        Takes { choices, ..Takes::default() }
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let (typed, names) =
            (value.as_str().unwrap_or_default(), T::ALL.iter().map(|choice| choice.name()));
        *self = T::from_name(typed).ok_or_else(|| match closest(typed, names.clone()) {
            Some(name) => format!("a name that simterra knows, probably {name:?}"),
            None => format!("one of {}", names.map(quoted).collect::<Vec<_>>().join(", ")),
        })?;
        Ok(())
    }
}

fn point(value: &DeValue) -> Option<[f32; 2]> {
    match &value.as_array()?[..] {
        [x, y] => Some([digits(x.get_ref())?.parse().ok()?, digits(y.get_ref())?.parse().ok()?]),
        _ => None,
    }
}

impl Value for [f32; 2] {
    fn to_toml(&self) -> String {
        format!("[{}, {}]", self[0], self[1])
    }

    fn typed(&self) -> Option<String> {
        Some(format!("{},{}", self[0], self[1]))
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let typed = || {
            let (x, y) = value.as_str()?.split_once(',')?;
            Some([x.trim().parse().ok()?, y.trim().parse().ok()?])
        };
        let given = point(value)
            .or_else(typed)
            .filter(|point| point.iter().all(|metres| metres.is_finite()));
        *self = given.ok_or(if value.is_str() {
            "metres east and north, such as 120,90"
        } else {
            "metres east and north, such as [120, 90]"
        })?;
        Ok(())
    }
}

impl Value for [u32; 2] {
    fn to_toml(&self) -> String {
        format!("[{}, {}]", self[0], self[1])
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let pair = || {
            let numbers = value.as_array()?.iter().map(|item| digits(item.get_ref())?.parse().ok());
            numbers.collect::<Option<Vec<u32>>>()?.try_into().ok()
        };
        *self = pair().ok_or("two whole numbers, east and north, such as [256, 0]")?;
        Ok(())
    }
}

impl Value for [uuid::Uuid; 4] {
    fn to_toml(&self) -> String {
        Vec::from(self.map(|id| id.to_string())).to_toml()
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let four = || {
            let ids = value.as_array()?.iter().map(|item| item.get_ref().as_str()?.parse().ok());
            ids.collect::<Option<Vec<_>>>()?.try_into().ok()
        };
        *self = four().ok_or("a list of four UUIDs in quotes")?;
        Ok(())
    }
}

impl Value for Vec<[f32; 2]> {
    fn to_toml(&self) -> String {
        format!("[{}]", self.iter().map(Value::to_toml).collect::<Vec<_>>().join(", "))
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let list = || value.as_array()?.iter().map(|item| point(item.get_ref())).collect();
        // A dab may do without the outer brackets.
        *self = point(value)
            .map(|only| vec![only])
            .or_else(list)
            .ok_or("metres east and north, such as [[40, 60], [120, 90]]")?;
        Ok(())
    }
}

impl Value for Vec<String> {
    fn to_toml(&self) -> String {
        format!("[{}]", self.iter().map(|text| quoted(text)).collect::<Vec<_>>().join(", "))
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let list = || {
            value
                .as_array()?
                .iter()
                .map(|item| item.get_ref().as_str().map(String::from))
                .collect::<Option<_>>()
        };
        *self = list().ok_or("a list of ids in quotes, or []")?;
        Ok(())
    }
}

/// A setting that may also be "auto". `blank` is any value of its type.
pub(super) struct OrAuto<'a, T> {
    pub(super) setting: &'a mut Option<T>,
    pub(super) blank: T,
}

impl<T: Value + Clone> Value for OrAuto<'_, T> {
    fn to_toml(&self) -> String {
        self.setting.as_ref().map_or(quoted(AUTO), T::to_toml)
    }

    fn typed(&self) -> Option<String> {
        self.setting.as_ref()?.typed()
    }

    fn takes(&self) -> Takes {
        Takes { may_be_auto: true, ..self.blank.takes() }
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        *self.setting = None;
        if !is_auto(value) {
            self.blank.read(value).map_err(|expected| format!("\"{AUTO}\" or {expected}"))?;
            *self.setting = Some(self.blank.clone());
        }
        Ok(())
    }
}

/// Implements [`Value`] for a type that is written as quoted text.
macro_rules! text_value {
    ($type:ty, $expected:literal, $write:expr, $read:expr) => {
        impl Value for $type {
            fn to_toml(&self) -> String {
                let write: fn(&Self) -> String = $write;
                quoted(&write(self))
            }

            fn read(&mut self, value: &DeValue) -> Result<(), String> {
                let read: fn(&str) -> Option<Self> = $read;
                *self = value.as_str().and_then(read).ok_or($expected)?;
                Ok(())
            }
        }
    };
}

/// A CRC-32, written in hexadecimal.
#[derive(Clone)]
pub(super) struct Checksum(pub(super) u32);

text_value!(String, "text in quotes", String::clone, |text| Some(text.into()));
text_value!(
    Option<String>,
    "text in quotes",
    |text| text.clone().unwrap_or_default(),
    |text| Some(Some(text.into()))
);
text_value!(Sides, "all, none, or sides such as \"north,east\"", Sides::to_string, |text| text
    .parse()
    .ok());
text_value!(Span, "a range such as \"0..128\"", Span::to_string, |text| text.parse().ok());
text_value!(Checksum, "left as it was saved, or deleted", |sum| format!("{:08x}", sum.0), |text| {
    u32::from_str_radix(text, 16).ok().map(Checksum)
});
text_value!(
    (usize, usize),
    "a size such as \"512x256\"",
    |(width, height)| format!("{width}x{height}"),
    |text| {
        text.split_once('x')
            .and_then(|(width, height)| width.trim().parse().ok().zip(height.trim().parse().ok()))
    }
);
// In double quotes, the `\t` of `C:\terrains` would turn into a tab.
text_value!(
    PathBuf,
    "a file name in single quotes, such as 'C:\\terrains\\sketch.png'",
    |path| path.to_string_lossy().into(),
    |text| {
        (!text.is_empty() && !text.contains(['\t', '\r', '\u{8}', '\u{c}', '\u{1b}']))
            .then(|| text.into())
    }
);

impl Value for Rules {
    fn to_toml(&self) -> String {
        (*self as u32).to_string()
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let mut number = 0u32;
        number.read(value)?;
        // Version 2 took any other number for its own.
        *self = Self::numbered(number).unwrap_or(Self::Second);
        Ok(())
    }
}

impl Value for Vec<PathBuf> {
    fn to_toml(&self) -> String {
        format!("[{}]", self.iter().map(Value::to_toml).collect::<Vec<_>>().join(", "))
    }

    fn read(&mut self, value: &DeValue) -> Result<(), String> {
        let path = |item: &toml::Spanned<DeValue>| {
            let mut path = PathBuf::new();
            path.read(item.get_ref()).map(|()| path)
        };
        let items = value.as_array().ok_or("a list of file names in single quotes, or []")?;
        *self = items.iter().map(path).collect::<Result<_, _>>()?;
        Ok(())
    }
}
