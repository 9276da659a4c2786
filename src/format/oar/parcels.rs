//! Reading a parcel, and giving it a landing point.

use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use uuid::Uuid;

use super::reader::text_of;
use crate::{
    base::text,
    opensim::{Arrival, PARCEL_GRID, Parcel, Vector},
};

/// One of 4096 m with a long ban list is smaller.
pub(super) const LARGEST_PARCEL: u64 = 1 << 20;
const FOR_SALE: u32 = 4;
/// What OpenSim gives the parcel of a new region.
const USUAL_FLAGS: u32 = 671_096_907;

fn vector(text: &str) -> Option<Vector> {
    let parts = text.trim_matches(['<', '>']).split(',').map(|part| part.trim().parse().ok());
    parts.collect::<Option<Vec<f32>>>()?.try_into().ok()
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
    let parcel = Parcel {
        xml: String::new(),
        owner: field("OwnerID")?.parse().ok()?,
        is_the_groups: field("IsGroupOwned")?.eq_ignore_ascii_case("true"),
        squares: BASE64.decode(field("Bitmap")?).ok()?,
        arrival: Arrival {
            routing: field("LandingType")?.parse().ok()?,
            at: vector(field("UserLocation")?)?,
            looking: vector(field("UserLookAt")?)?,
        },
        at_risk: risks.into_iter().find(|(holds, _)| *holds).map(|(_, risk)| risk),
    };
    Some(Parcel { xml, ..parcel })
}

/// A parcel's `xml` with only its landing point changed.
pub(super) fn with_arrival(xml: &str, Arrival { routing, at, looking }: Arrival) -> String {
    let written = |[x, y, z]: Vector| format!("&lt;{x}, {y}, {z}&gt;");
    let fields = [
        ("LandingType", routing.to_string()),
        ("UserLocation", written(at)),
        ("UserLookAt", written(looking)),
    ];
    fields.into_iter().fold(xml.into(), |xml, (tag, value)| {
        let changed = xml.split_once(&format!("<{tag}>")).and_then(|(before, rest)| {
            Some(format!("{before}<{tag}>{value}{}", &rest[rest.find('<')?..]))
        });
        changed.unwrap_or(xml)
    })
}

/// One parcel over all of a region. It has no owner, so a load gives it to the estate's.
pub(super) fn whole_region(size: usize, id: Uuid, arrival: Arrival) -> String {
    let squares = BASE64.encode(vec![u8::MAX; (size / PARCEL_GRID).pow(2) / 8]);
    let nobody = Uuid::nil();
    let xml = format!(
        "<LandData><Area>{}</Area><GlobalID>{id}</GlobalID><IsGroupOwned>False</IsGroupOwned><Bitmap>{squares}</Bitmap>\
         <Flags>{USUAL_FLAGS}</Flags><LandingType></LandingType><Name>Your Parcel</Name><LocalID>1</LocalID>\
         <OwnerID>{nobody}</OwnerID><UserLocation></UserLocation><UserLookAt></UserLookAt></LandData>",
        size * size
    );
    with_arrival(&xml, arrival)
}
