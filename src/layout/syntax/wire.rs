//! The wire dialect: named fields, in the order of a protocol's table.

use super::names::{self, Use};
use super::parser::{Parser, copy_of};
use crate::codec::Codec;
use crate::error::{Error, Quoted, Result, error};
use crate::layout::count::{Count, Formula};
use crate::layout::digits::Digits;
use crate::layout::field::{Field, Form, STAR};
use crate::layout::number::Number;
use crate::layout::varint::Varint;
use crate::order::Order;
use crate::value::Kind;

#[derive(Clone, Copy)]
enum Type {
    Number(Number),
    Bytes,
    Text,
    Align,
}

struct Wire<'p, 'a> {
    parser: &'p mut Parser<'a>,
    order: Order,
    codec: Codec,
    /// The bits that bit fields have taken of the next byte.
    lead: u8,
    uses: Vec<Use<'a>>,
}

/// Gives the indexes of the named fields, in the order of their names.
pub fn parse(parser: &mut Parser) -> Result<Vec<usize>> {
    let mut wire =
        Wire { parser, order: Order::Big, codec: Codec::UTF8, lead: 0, uses: Vec::new() };
    while let Some(next) = wire.skip_blanks() {
        let at = wire.parser.at;
        match next {
            b',' => wire.parser.at += 1,
            b'<' | b'>' => {
                wire.end_bit_fields(at)?;
                wire.order = if next == b'<' { Order::Little } else { Order::Big };
                wire.parser.at += 1;
            }
            b'{' => {
                wire.end_bit_fields(at)?;
                let binary =
                    || error!(Syntax at at, "{{binary}} at offset {at} is no codec: use bytes");
                wire.codec = wire.parser.codec()?.ok_or_else(binary)?;
            }
            _ => wire.field()?,
        }
    }
    wire.end_bit_fields(wire.parser.at)?;
    names::resolve(&mut wire.parser.fields, &wire.uses)
}

impl<'a> Wire<'_, 'a> {
    /// Passes white space and comments, and gives what follows.
    fn skip_blanks(&mut self) -> Option<u8> {
        while self.parser.skip_spaces()? == b'#' {
            self.parser.eat_while(|byte| !matches!(byte, b'\n' | b'\r'));
        }
        self.parser.peek()
    }

    /// Reads `mark` and the blanks around it, or nothing.
    fn eat(&mut self, mark: u8) -> bool {
        let before = self.parser.at;
        let found = self.skip_blanks() == Some(mark);
        self.parser.at = if found { self.parser.at + 1 } else { before };
        if found && mark != b']' {
            self.skip_blanks();
        }
        found
    }

    fn word(&mut self) -> &'a [u8] {
        self.parser.eat_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    /// The error for what is at `at`, where `wanted` should be.
    fn expected(&mut self, wanted: &str, at: usize) -> Error {
        self.parser.at = at;
        let found = match (self.word(), &self.parser.spec[at..]) {
            (_, []) => {
                return error!(Syntax at at, "expected {wanted} at offset {at} but the spec ends");
            }
            ([], rest) => Quoted::first_character(rest),
            (word, _) => Quoted(word),
        };
        error!(Syntax at at, "expected {wanted} at offset {at} but got {found}")
    }

    fn end_bit_fields(&self, at: usize) -> Result<()> {
        if self.lead == 0 {
            return Ok(());
        }
        let short = 8 - self.lead;
        let error =
            error!(Syntax at at, "bit fields end {short} bits short of a byte at offset {at}");
        let after = |last| error.followed_by(at, format_args!(", after {last}"));
        Err(self.parser.fields.last().map_or(error, after))
    }

    /// Reads a field or a literal.
    fn field(&mut self) -> Result<()> {
        let at = self.parser.at;
        let mut field = Field::new(0, at, Form::Literal, Count::Fixed(1));
        if let Some(literal) = self.literal()? {
            self.end_bit_fields(at)?;
            (field.count, field.literal) = (Count::Fixed(literal.len()), literal);
        } else {
            let name = self.word();
            field.is_named = self.eat(b':');
            if !field.is_named {
                self.parser.at = at;
            } else if name.first().is_none_or(u8::is_ascii_digit) || self.type_of(name).is_some() {
                return Err(self.expected("a name that is not a type's word", at));
            }
            field.label = copy_of(if field.is_named { name } else { &[] })?;
            self.type_and_count(&mut field).map_err(|error| match field.is_named {
                true => error.within(None, format_args!("in {field}")),
                false => error,
            })?;
        }
        if !field.is_named {
            let written = &self.parser.spec[at..self.parser.at];
            field.label =
                copy_of(if let [b'\'', text @ .., _] = written { text } else { written })?;
        }
        self.parser.push_unless_after_star(field)
    }

    fn literal(&mut self) -> Result<Option<Vec<u8>>> {
        let at = self.parser.at;
        let bytes = match &self.parser.spec[at..] {
            [b'\'', ..] => copy_of(self.parser.enclosed(b'\'')?)?,
            [b'0', b'x', ..] => {
                let digits = &self.word()[2..];
                if !digits.len().is_multiple_of(2) || !digits.iter().all(u8::is_ascii_hexdigit) {
                    return Err(self.expected("an even number of hex digits", at));
                }
                let mut bytes = copy_of(&digits[..digits.len() / 2])?;
                Digits { bits: 4, high_first: true }.pack(digits, &mut bytes);
                bytes
            }
            _ => return Ok(None),
        };
        if bytes.is_empty() {
            return Err(error!(Syntax at at, "the literal at offset {at} is empty"));
        }
        Ok(Some(bytes))
    }

    fn type_of(&self, word: &[u8]) -> Option<Type> {
        let number = |kind, width| Number { width, ..Number::new(kind, 0, self.order, 0) };
        if let Some(varint) =
            Varint::ALL.into_iter().find(|varint| varint.word().as_bytes() == word)
        {
            let kind = if matches!(varint, Varint::Sleb | Varint::Zigzag) {
                Kind::Int
            } else {
                Kind::Uint
            };
            let width = if varint == Varint::Quic { 62 } else { 64 };
            return Some(Type::Number(Number { varint: Some(varint), ..number(kind, width) }));
        }
        let (letter, width) = match *word {
            [letter, ones @ b'1'..=b'9'] => (letter, ones - b'0'),
            [letter, tens @ b'1'..=b'9', ones @ b'0'..=b'9'] => {
                (letter, (tens - b'0') * 10 + (ones - b'0'))
            }
            _ => (0, 0),
        };
        Some(match (word, letter, width) {
            (b"bytes", ..) => Type::Bytes,
            (b"text", ..) => Type::Text,
            (b"align", ..) => Type::Align,
            (_, b'u', ..=64) => Type::Number(number(Kind::Uint, width)),
            (_, b'i', ..=64) => Type::Number(number(Kind::Int, width)),
            (_, b'f', 16 | 32 | 64) => Type::Number(number(Kind::Float, width)),
            _ => return None,
        })
    }

    /// Puts a lone number, or a prefix, after the bit fields so far.
    fn place(&mut self, number: Number, at: usize) -> Result<Number> {
        if number.varint.is_some() || !number.is_integer() {
            self.end_bit_fields(at)?;
        }
        let placed = Number { lead: self.lead, ..number };
        self.lead = placed.next().lead;
        Ok(placed)
    }

    fn type_and_count(&mut self, field: &mut Field) -> Result<()> {
        let (at, word) = (self.parser.at, self.word());
        let of = self.type_of(word).ok_or_else(|| self.expected("a type", at))?;
        let is_counted = self.eat(b'[');
        if is_counted {
            field.count = self.count(field)?;
            if !self.eat(b']') {
                self.skip_blanks();
                return Err(self.expected("']'", self.parser.at));
            }
            self.end_bit_fields(at)?;
        }
        let refuse =
            |fault: &str| Err(error!(Syntax at at, "{} at offset {at} {fault}", Quoted(word)));
        field.form = match (of, field.count) {
            (Type::Number(number), _) if !is_counted => Form::Numbers(self.place(number, at)?),
            _ if !is_counted => return refuse("needs a count"),
            (Type::Number(_), Count::Until) => {
                return refuse("is a list, which 'until' cannot end");
            }
            (Type::Number(number), count) => {
                let items = if let Count::Fixed(items) = count { items % 8 } else { 1 };
                if !(items * usize::from(number.next().lead)).is_multiple_of(8) {
                    return refuse("makes a list that need not end on a whole byte");
                }
                Form::List(number)
            }
            (Type::Bytes, _) => Form::Whole { codec: None, is_padded: false },
            (Type::Text, count) => {
                Form::Whole { codec: Some(self.codec), is_padded: matches!(count, Count::Fixed(_)) }
            }
            (Type::Align, Count::Fixed(alignment @ 1..)) => {
                field.alignment = alignment;
                Form::Unused { len: 0 }
            }
            (Type::Align, _) => return refuse("needs a plain number that is not 0"),
        };
        if field.name() == b"_" {
            let Some(count) = field.fixed_count() else {
                return refuse("has no fixed size to skip");
            };
            field.form = Form::Unused { len: field.move_cursor(0, count, 0) };
        }
        Ok(())
    }

    /// Reads what is between the brackets.
    fn count(&mut self, field: &mut Field) -> Result<Count> {
        if self.parser.eat(b'*') {
            return Ok(Count::Rest);
        }
        let at = self.parser.at;
        if self.parser.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            let number = self.parser.decimal().unwrap_or_default().min(i128::MAX as u128) as i128;
            let count = self.formula()?.count(number);
            let count =
                count.map_err(|error| error.followed_by(at, format_args!(" at offset {at}")))?;
            return Ok(Count::Fixed(count.min(STAR - 1)));
        }
        let name = self.word();
        self.skip_blanks();
        if name == b"until"
            && let Some(literal) = self.literal()?
        {
            field.literal = literal;
            return Ok(Count::Until);
        }
        match self.type_of(name) {
            Some(Type::Number(number)) if number.is_integer() => {
                Ok(Count::Prefix(self.place(number, at)?, self.formula()?))
            }
            None if !name.is_empty() => {
                let (user, formula) = (self.parser.fields.len(), self.formula()?);
                self.uses.try_reserve(1)?;
                self.uses.push(Use { user, name, spec_offset: at, formula });
                // Any count of variable size can stand in, until all names are known.
                Ok(Count::Prefix(Number::new(Kind::Uint, 1, self.order, 0), formula))
            }
            _ => Err(self.expected("a count", at)),
        }
    }

    fn formula(&mut self) -> Result<Formula> {
        let mut formula = Formula::SAME;
        if self.eat(b'*') {
            formula.factor = self.operand(1)?.cast_unsigned();
        } else if self.eat(b'/') {
            formula.divisor = self.operand(1)?.cast_unsigned();
        }
        if self.eat(b'+') {
            formula.addend = self.operand(0)?;
        } else if self.eat(b'-') {
            formula.addend = -self.operand(0)?;
        }
        Ok(formula)
    }

    fn operand(&mut self, least: i64) -> Result<i64> {
        let at = self.parser.at;
        let number = self.parser.decimal().and_then(|number| i64::try_from(number).ok());
        let wanted =
            if least == 0 { "a number below 2^63" } else { "a number above 0 and below 2^63" };
        number.filter(|&number| number >= least).ok_or_else(|| self.expected(wanted, at))
    }
}
