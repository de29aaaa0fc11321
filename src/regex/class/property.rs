//! What the names in `\p{…}` mean, by ICU's tables. Names come without case, spaces, `_` or `-`.

use super::cells::{self, Cells};
use super::low::Low;
use super::set::Set;
use super::shared::shared;
use crate::error::Result;
use icu_properties::props::{
    self, BinaryProperty, EnumeratedProperty, GeneralCategoryGroup, ParseableEnumeratedProperty,
    Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{
    CodePointMapData, CodePointSetData, CodePointSetDataBorrowed, PropertyParser,
};

/// A set, unless the name is unknown.
pub type Found = Option<Result<Set>>;

/// Which characters a script's name stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Own,
    /// Those that it is used with, by Script_Extensions.
    Extensions,
    Both,
}

#[derive(Clone, Copy)]
struct Binary {
    name: &'static [u8],
    short_name: &'static [u8],
    table: CodePointSetDataBorrowed<'static>,
}

impl Binary {
    const fn new<P: BinaryProperty>() -> Self {
        Self { name: P::NAME, short_name: P::SHORT_NAME, table: CodePointSetData::new::<P>() }
    }

    fn set(self) -> Result<Set> {
        shared((self.name, 0), &|| Set::of_ranges(&mut self.table.iter_ranges()))
    }
}

macro_rules! binaries {
    ($($name:ident)*) => { &[$(Binary::new::<props::$name>()),*] };
}

const BINARIES: &[Binary] = binaries!(
    Alphabetic AsciiHexDigit BidiControl BidiMirrored CaseIgnorable Cased ChangesWhenCasefolded
    ChangesWhenCasemapped ChangesWhenLowercased ChangesWhenTitlecased ChangesWhenUppercased Dash
    DefaultIgnorableCodePoint Deprecated Diacritic Emoji EmojiComponent EmojiModifier
    EmojiModifierBase EmojiPresentation ExtendedPictographic Extender GraphemeBase GraphemeExtend
    GraphemeLink HexDigit Hyphen IdCompatMathContinue IdCompatMathStart IdContinue IdStart
    Ideographic IdsBinaryOperator IdsTrinaryOperator IdsUnaryOperator JoinControl
    LogicalOrderException Lowercase Math ModifierCombiningMark NoncharacterCodePoint PatternSyntax
    PatternWhiteSpace PrependedConcatenationMark QuotationMark Radical RegionalIndicator
    SentenceTerminal SoftDotted TerminalPunctuation UnifiedIdeograph Uppercase VariationSelector
    WhiteSpace XidContinue XidStart
);

pub fn binary<P: BinaryProperty>() -> Result<Set> {
    Binary::new::<P>().set()
}

/// A category, a script, a property that holds or not, or `property=value`.
pub fn find(name: &str, scripts: Reach) -> Found {
    let Some((property, value)) = name.split_once([':', '=']) else {
        return category(name).or_else(|| named_binary(name)).or_else(|| script(name, scripts));
    };
    let value = value.strip_prefix("is").unwrap_or(value);
    match property {
        "gc" | "generalcategory" => category(value),
        "sc" | "script" => script(value, Reach::Own),
        "scx" | "scriptextensions" => script(value, Reach::Extensions),
        "bc" | "bidiclass" => enumerated::<props::BidiClass>(value),
        "blk" | "block" => enumerated::<props::Block>(value),
        "gcb" | "graphemeclusterbreak" => enumerated::<props::GraphemeClusterBreak>(value),
        "incb" | "indicconjunctbreak" => enumerated::<props::IndicConjunctBreak>(value),
        "sb" | "sentencebreak" => enumerated::<props::SentenceBreak>(value),
        "wb" | "wordbreak" => enumerated::<props::WordBreak>(value),
        _ => None,
    }
}

fn category(name: &str) -> Found {
    let cells = match name {
        "any" => cells::ALL,
        "assigned" => !cells::CN,
        "ascii" => return Some(Ok(Set::new(Low::ASCII, 0))),
        _ => cells::of_categories(
            PropertyParser::<GeneralCategoryGroup>::new().get_loose(name)?.into(),
        ),
    };
    Some(Ok(Set::of(cells, b"")))
}

fn named_binary(name: &str) -> Found {
    let is_name = |known: &[u8]| {
        known.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase).eq(name.bytes())
    };
    let known = BINARIES.iter().find(|known| is_name(known.name) || is_name(known.short_name));
    known.map(|known| known.set()).or_else(|| derived(name))
}

/// Unicode's contributory properties, which ICU lacks, are what others hold beyond categories.
fn derived(name: &str) -> Found {
    let beyond = |whole: Result<Set>, cells: Cells| whole?.without(Set::of(cells, b""));
    let starts = cells::LETTER | cells::NL;
    Some(match name {
        "space" => binary::<props::WhiteSpace>(),
        "incb" | "indicconjunctbreak" => {
            enumerated::<props::IndicConjunctBreak>("none")?.and_then(|none| none.negated_if(true))
        }
        "oalpha" | "otheralphabetic" => Ok(Set::of(cells::ALPHABETIC & !starts, b"")),
        "olower" | "otherlowercase" => beyond(binary::<props::Lowercase>(), cells::LL),
        "oupper" | "otheruppercase" => beyond(binary::<props::Uppercase>(), cells::LU),
        "omath" | "othermath" => beyond(binary::<props::Math>(), cells::SM),
        "ogrext" | "othergraphemeextend" => {
            beyond(binary::<props::GraphemeExtend>(), cells::MN | cells::ME)
        }
        "oids" | "otheridstart" => beyond(binary::<props::IdStart>(), starts),
        "oidc" | "otheridcontinue" => {
            beyond(binary::<props::IdContinue>(), cells::MN | cells::MC | cells::ND | cells::PC)
                .and_then(|set| set.without(binary::<props::IdStart>()?))
        }
        "odi" | "otherdefaultignorablecodepoint" => {
            beyond(binary::<props::DefaultIgnorableCodePoint>(), cells::CF)
                .and_then(|set| set.without(binary::<props::VariationSelector>()?))
        }
        _ => return None,
    })
}

pub fn script(name: &str, reach: Reach) -> Found {
    let parser = PropertyParser::<Script>::new();
    let (number, script) = (parser.get_loose_u16(name)?, parser.get_loose(name)?);
    let own =
        || Set::of_ranges(&mut CodePointMapData::<Script>::new().iter_ranges_for_value(script));
    let extensions =
        || Set::of_ranges(&mut ScriptWithExtensions::new().get_script_extensions_ranges(script));
    Some(match reach {
        Reach::Own => shared((b"sc", number), &own),
        Reach::Extensions => shared((b"scx", number), &extensions),
        Reach::Both => shared((b"sc+scx", number), &|| own()?.or(extensions()?)),
    })
}

pub fn block(name: &str) -> Found {
    enumerated::<props::Block>(name)
}

fn enumerated<P: EnumeratedProperty + ParseableEnumeratedProperty + PartialEq>(
    name: &str,
) -> Found {
    let parser = PropertyParser::<P>::new();
    let (number, value) = (parser.get_loose_u16(name)?, parser.get_loose(name)?);
    Some(shared((P::SHORT_NAME, number), &|| {
        Set::of_ranges(&mut CodePointMapData::<P>::new().iter_ranges_for_value(value))
    }))
}
