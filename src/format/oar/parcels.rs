//! Reading and writing parcels, and the mark by which our plots are known again.
//!
//! The mark is a plot's description, and ends in a fingerprint of all else that is saved of it, so any change breaks
//! it. Regions hold these marks: the fingerprint of mark 1 must never change.

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use uuid::Uuid;

use super::{
    leaves::{Leaf, leaves},
    reader::text_of,
};
use crate::{
    base::text,
    opensim::{Arrival, Division, Parcel, PlotParcel, Provenance, Squares, Vector},
};

/// One of 4096 m with a long ban list is smaller.
pub(super) const LARGEST_PARCEL: u64 = 1 << 20;
const FOR_SALE: u32 = 4;
/// A plot takes the flags of the region's own parcel, but is not listed in Search.
const IN_SEARCH: u32 = 0x1000;
const MARK: &str = "Laid out by simterra. Change it in any way to keep it. Mark 1-";
/// What OpenSim changes by itself. The owner is checked apart, since a load may choose one.
const PASSING: [&str; 7] =
    ["Area", "ClaimDate", "Description", "Dwell", "GlobalID", "LocalID", "OwnerID"];
/// What OpenSim gives the parcel of a new region.
const USUAL_FLAGS: u32 = 671_096_907;

fn vector(text: &str) -> Option<Vector> {
    let parts = text.trim_matches(['<', '>']).split(',').map(|part| part.trim().parse().ok());
    parts.collect::<Option<Vec<f32>>>()?.try_into().ok()
}

fn mark_of(xml: &str) -> Option<String> {
    let fingerprint = |&Leaf { name, text, .. }: &Leaf| {
        let text = quick_xml::escape::unescape(text).unwrap_or(text.into());
        // Each version saves its own list of what is usual.
        let is_usual = match name {
            _ if PASSING.contains(&name) => true,
            "SeeAVs" | "AnyAVSnds" | "GrpAVSnds" => text == "1",
            "Name" | "Bitmap" => false,
            _ => text == "False" || text.bytes().all(|byte| b"0-<>, ".contains(&byte)),
        };
        if is_usual { 0 } else { crc32fast::hash(format!("{name}={text}").as_bytes()) }
    };
    Some(format!("{MARK}{:08x}", leaves(xml)?.iter().map(fingerprint).fold(0, u32::wrapping_add)))
}

pub(super) fn parse(bytes: &[u8]) -> Option<Parcel> {
    let xml = text::decode(bytes, None).content;
    let document = roxmltree::Document::parse(&xml).ok()?;
    let field = |tag| text_of(document.root(), tag);
    let is_set =
        |tag| field(tag).is_some_and(|text| text.bytes().any(|byte| !b"0-".contains(&byte)));
    let is_for_sale = field("Flags")?.parse::<u32>().ok()? & FOR_SALE != 0;
    let risks = [
        (is_set("GroupID"), "has a group"),
        (
            document.descendants().any(|node| node.has_tag_name("ParcelAccessEntry")),
            "has an access list or a ban list",
        ),
        (
            is_for_sale
                || ["ClaimPrice", "SalePrice", "AuthBuyerID", "AuctionID"].into_iter().any(is_set),
            "is for sale, or has been sold",
        ),
        (is_set("MediaURL") || is_set("MediaID"), "has media"),
    ];
    let at_risk = risks.into_iter().find(|(holds, _)| *holds).map(|(_, risk)| risk);
    let provenance = match field("Description").filter(|text| text.contains(MARK)) {
        None => Provenance::Foreign,
        Some(mark) if at_risk.is_none() && mark_of(&xml).is_some_and(|own| own == mark) => {
            Provenance::OurPlot
        }
        Some(_) => Provenance::ChangedPlot,
    };
    let parcel = Parcel {
        xml: String::new(),
        name: field("Name").unwrap_or_default().into(),
        provenance,
        returns_objects: is_set("OtherCleanTime"),
        owner: field("OwnerID")?.parse().ok()?,
        is_the_groups: field("IsGroupOwned")?.eq_ignore_ascii_case("true"),
        squares: Squares::of_bitmap(&BASE64.decode(field("Bitmap")?).ok()?),
        arrival: Arrival {
            routing: field("LandingType")?.parse().ok()?,
            at: vector(field("UserLocation")?)?,
            looking: vector(field("UserLookAt")?)?,
        },
        at_risk,
    };
    Some(if provenance == Provenance::Foreign { Parcel { xml, ..parcel } } else { parcel })
}

/// A parcel's `xml` with only the text of one element changed.
fn with_field(xml: String, (tag, value): (&str, String)) -> String {
    let changed = xml.split_once(&format!("<{tag}>")).and_then(|(before, rest)| {
        Some(format!("{before}<{tag}>{value}{}", &rest[rest.find('<')?..]))
    });
    changed.unwrap_or(xml)
}

/// It is open to all, and visitors arrive anywhere on it.
fn new_parcel(name: &str, flags: u32, owner: Uuid) -> String {
    format!(
        "<LandData><Area></Area><Category>0</Category><GlobalID></GlobalID><IsGroupOwned>False</IsGroupOwned><Bitmap></Bitmap>\
         <Description></Description><Flags>{flags}</Flags><LandingType>2</LandingType><Name>{}</Name><Status>0</Status>\
         <LocalID>1</LocalID><OwnerID>{owner}</OwnerID><UserLocation>&lt;0, 0, 0&gt;</UserLocation>\
         <UserLookAt>&lt;0, 0, 0&gt;</UserLookAt></LandData>",
        quick_xml::escape::escape(name)
    )
}

/// Each parcel's id and its file. Together they cover a region of this `size` exactly once. The ids derive from `key`.
pub(super) fn files_of(
    division: &Division,
    size: usize,
    key: Uuid,
) -> impl Iterator<Item = (Uuid, String)> {
    let Division { own, arrival, plots, owner } = division;
    let placed = move |xml: String, squares: &Squares, number: usize| {
        let id = Uuid::new_v5(&key, format!("parcel {number}").as_bytes());
        let fields = [
            ("Area", squares.area().to_string()),
            ("GlobalID", id.to_string()),
            ("Bitmap", BASE64.encode(squares.bitmap(size))),
        ];
        (id, fields.into_iter().fold(xml, with_field))
    };
    let own = own.clone().unwrap_or_else(|| new_parcel("Your Parcel", USUAL_FLAGS, *owner));
    let flags = leaves(&own)
        .and_then(|all| all.iter().find(|leaf| leaf.name == "Flags")?.text.parse().ok());
    let written = |[x, y, z]: Vector| format!("&lt;{x}, {y}, {z}&gt;");
    let landing = arrival.iter().flat_map(|&Arrival { routing, at, looking }| {
        [
            ("LandingType", routing.to_string()),
            ("UserLocation", written(at)),
            ("UserLookAt", written(looking)),
        ]
    });
    let rest = Squares::all_but(plots.iter().map(|plot| &plot.squares), size);
    let own = (rest.area() > 0).then(|| placed(landing.fold(own, with_field), &rest, 0));
    let plot = move |(PlotParcel { squares, name }, number): (&PlotParcel, usize)| {
        let (id, xml) = placed(
            new_parcel(name, flags.unwrap_or(USUAL_FLAGS) & !IN_SEARCH, *owner),
            squares,
            number,
        );
        let mark = mark_of(&xml).expect("our own XML is well formed");
        (id, with_field(xml, ("Description", mark)))
    };
    own.into_iter().chain(plots.iter().zip(1..).map(plot))
}
