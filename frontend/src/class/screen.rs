//! Makes the bytes of a class file fit for cafebabe, in place.
//!
//! cafebabe refuses three kinds of valid class, trusts the sizes in switch instructions, and recurses as deep
//! as constants and attributes nest. One walk over the raw bytes repairs the former and rejects the rest.
//! It also hides the attributes that nothing reads, by giving them a name that means nothing.

use super::{ClassError, Depth};

const UTF8: u8 = 1;
const CLASS: u8 = 7;
const NAME_AND_TYPE: u8 = 12;
const DYNAMIC: u8 = 17;

const LAST_LENIENT_VERSION: usize = 47;
const MAX_ANNOTATION_DEPTH: u32 = 64;

pub(super) fn screen(bytes: &mut Vec<u8>, depth: Depth) -> Result<(), ClassError> {
    if !bytes.starts_with(&[0xCA, 0xFE, 0xBA, 0xBE]) {
        return Err(ClassError::new("not a class file"));
    }
    let mut screen = Screen { bytes, at: 8, pool: Vec::new(), meaningless_name: 0, depth };
    screen.constant_pool()?;
    screen.skip(6)?;
    let interfaces = screen.u16()?;
    screen.skip(2 * interfaces)?;
    for owner in [Owner::Field, Owner::Method] {
        for _ in 0..screen.u16()? {
            screen.skip(6)?;
            screen.attributes(owner)?;
        }
    }
    screen.attributes(Owner::Class)
}

#[derive(Clone, Copy)]
enum Owner {
    Class,
    Field,
    Method,
    Code,
}

struct Screen<'a> {
    bytes: &'a mut Vec<u8>,
    at: usize,
    /// The tag of each constant and the offset of what follows it. Unusable slots have the tag 0.
    pool: Vec<(u8, usize)>,
    /// A string of the pool that is the name of no attribute.
    meaningless_name: u16,
    depth: Depth,
}

impl Screen<'_> {
    /// Returns where the skipped bytes start.
    fn skip(&mut self, length: usize) -> Result<usize, ClassError> {
        if length > self.bytes.len().saturating_sub(self.at) {
            return Err(ClassError::new("the class file is cut short"));
        }
        self.at += length;
        Ok(self.at - length)
    }

    fn u8(&mut self) -> Result<u8, ClassError> {
        self.skip(1).map(|at| self.bytes[at])
    }

    fn u16(&mut self) -> Result<usize, ClassError> {
        self.skip(2).map(|at| self.u16_at(at))
    }

    fn u32(&mut self) -> Result<usize, ClassError> {
        Ok(self.u16()? << 16 | self.u16()?)
    }

    fn u16_at(&self, at: usize) -> usize {
        u16::from_be_bytes([self.bytes[at], self.bytes[at + 1]]).into()
    }

    fn tag(&self, index: usize) -> u8 {
        self.pool.get(index).map_or(0, |&(tag, _)| tag)
    }

    fn text(&self, index: usize) -> &[u8] {
        match self.pool.get(index) {
            Some(&(UTF8, at)) => &self.bytes[at + 2..][..self.u16_at(at)],
            _ => &[],
        }
    }

    fn constant_pool(&mut self) -> Result<(), ClassError> {
        let count = self.u16()?;
        self.pool.reserve(count + 1);
        self.pool.push((0, 0));
        while self.pool.len() < count {
            let tag = self.u8()?;
            self.pool.push((tag, self.at));
            let length = match tag {
                UTF8 => self.u16()?,
                CLASS | 8 | 16 | 19 | 20 => 2,
                15 => 3,
                3 | 4 | 9..=12 | 17 | 18 => 4,
                5 | 6 => 8,
                _ => return Err(ClassError::new(format!("unknown kind of constant {tag}"))),
            };
            let start = self.skip(length)?;
            match tag {
                UTF8 => self.repair_constant(start)?,
                5 | 6 => self.pool.push((0, 0)),
                _ => {}
            }
        }
        for (index, &(tag, at)) in self.pool.iter().enumerate() {
            let refers_to = |offset| self.tag(self.u16_at(at + offset));
            let well_kinded = match tag {
                CLASS | 8 | 16 | 19 | 20 => refers_to(0) == UTF8,
                9..=11 => refers_to(0) == CLASS && refers_to(2) == NAME_AND_TYPE,
                NAME_AND_TYPE => refers_to(0) == UTF8 && refers_to(2) == UTF8,
                15 => (9..=11).contains(&refers_to(1)),
                DYNAMIC | 18 => refers_to(2) == NAME_AND_TYPE,
                _ => true,
            };
            if !well_kinded {
                return Err(ClassError::new(format!(
                    "constant {index} refers to the wrong kind of constant"
                )));
            }
        }
        // Attribute names hold no slash, and every hierarchy ends in java/lang/Object. Failing that, the
        // index 0 makes cafebabe refuse the class.
        let is_meaningless =
            |text: &[u8]| text.contains(&b'/') || text.first().is_some_and(|c| !c.is_ascii_uppercase());
        self.meaningless_name =
            (0..count).find(|&index| is_meaningless(self.text(index))).unwrap_or(0) as u16;
        Ok(())
    }

    /// Repairs the text that was skipped last. The JVM lets a class of Java 1.3 or older spell a character in more
    /// bytes than it needs.
    fn repair_constant(&mut self, start: usize) -> Result<(), ClassError> {
        if self.u16_at(6) <= LAST_LENIENT_VERSION && !self.bytes[start..self.at].is_ascii() {
            let text = shortest_form(&self.bytes[start..self.at]);
            self.bytes[start - 2..start].copy_from_slice(&(text.len() as u16).to_be_bytes());
            let end = std::mem::replace(&mut self.at, start + text.len());
            self.bytes.splice(start..end, text);
        }
        repair_text(&mut self.bytes[start..self.at])
    }

    /// Recurses once, from a method into its code.
    fn attributes(&mut self, owner: Owner) -> Result<(), ClassError> {
        for _ in 0..self.u16()? {
            let name_at = self.skip(2)?;
            let length = self.u32()?;
            let start = self.skip(length)?;
            let end = std::mem::replace(&mut self.at, start);
            if !self.attribute(owner, self.u16_at(name_at))? {
                self.bytes[name_at..][..2].copy_from_slice(&self.meaningless_name.to_be_bytes());
            } else if self.at > end {
                return Err(ClassError::new("an attribute is longer than it says"));
            }
            self.at = end;
        }
        Ok(())
    }

    /// Screens the content of an attribute, and tells whether cafebabe is to see it.
    fn attribute(&mut self, owner: Owner, name: usize) -> Result<bool, ClassError> {
        match (owner, self.text(name)) {
            (Owner::Code, b"LineNumberTable" | b"LocalVariableTable") => {}
            (Owner::Code, _) => return Ok(false),
            (Owner::Method, b"Code") => return Ok(self.depth == Depth::Bodies && self.code()?),
            (Owner::Class, b"BootstrapMethods") => self.bootstrap_methods()?,
            (Owner::Class, b"SourceDebugExtension") => {
                let (start, length) = (self.at, self.u16_at(self.at - 4) << 16 | self.u16_at(self.at - 2));
                return Ok(repair_text(&mut self.bytes[start..][..length]).is_ok());
            }
            (_, b"RuntimeVisibleAnnotations" | b"RuntimeInvisibleAnnotations") => self.annotations()?,
            (
                Owner::Method,
                b"RuntimeVisibleParameterAnnotations" | b"RuntimeInvisibleParameterAnnotations",
            ) => {
                (0..self.u8()?).try_for_each(|_| self.annotations())?;
            }
            (Owner::Class, b"SourceFile")
            | (Owner::Field, b"ConstantValue")
            | (Owner::Method, b"Exceptions")
            | (_, b"Signature" | b"Synthetic") => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Code that does not decode is hidden, so that it costs only its method.
    fn code(&mut self) -> Result<bool, ClassError> {
        self.skip(4)?;
        let length = self.u32()?;
        let start = self.skip(length)?;
        if check_instructions(&self.bytes[start..self.at]).is_none() {
            return Ok(false);
        }
        let handlers = self.u16()?;
        self.skip(8 * handlers)?;
        self.attributes(Owner::Code)?;
        Ok(true)
    }

    /// Puts the bootstrap's own method handle in place of each dynamic constant among its arguments. To
    /// the lowering, both are values of which nothing is known.
    fn bootstrap_methods(&mut self) -> Result<(), ClassError> {
        for _ in 0..self.u16()? {
            let handle = self.skip(2)?;
            for _ in 0..self.u16()? {
                let argument = self.skip(2)?;
                if self.tag(self.u16_at(argument)) == DYNAMIC {
                    self.bytes.copy_within(handle..handle + 2, argument);
                }
            }
        }
        Ok(())
    }

    fn annotations(&mut self) -> Result<(), ClassError> {
        (0..self.u16()?).try_for_each(|_| self.annotation(0))
    }

    fn annotation(&mut self, depth: u32) -> Result<(), ClassError> {
        self.skip(2)?;
        (0..self.u16()?).try_for_each(|_| self.skip(2).and_then(|_| self.element(depth + 1)))
    }

    fn element(&mut self, depth: u32) -> Result<(), ClassError> {
        if depth > MAX_ANNOTATION_DEPTH {
            return Err(ClassError::new(format!("annotations nest more than {MAX_ANNOTATION_DEPTH} deep")));
        }
        match self.u8()? {
            b'@' => self.annotation(depth),
            b'[' => (0..self.u16()?).try_for_each(|_| self.element(depth + 1)),
            b'e' => self.skip(4).map(drop),
            _ => self.skip(2).map(drop),
        }
    }
}

/// Modified UTF-8 with each character in as few bytes as it can have.
fn shortest_form(mut rest: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(rest.len());
    while let Some(&first) = rest.first() {
        let (length, unit) = match *rest {
            [0xC0 | 0xC1, low @ 0x80..=0xBF, ..] => (2, Some((first & 0x1F, low))),
            [0xE0, high @ 0x80..=0x9F, low @ 0x80..=0xBF, ..] => (3, Some((high & 0x1F, low))),
            _ => (1, None),
        };
        match unit {
            None => text.push(first),
            Some((high @ 0, low @ 0x80) | (high @ 2.., low)) => text.extend([0xC0 | high, low]),
            Some((high, low)) => text.push(high << 6 | low & 0x3F),
        }
        rest = &rest[length..];
    }
    text
}

/// Checks modified UTF-8, and replaces each lone surrogate by U+FFFD, which is just as long.
fn repair_text(text: &mut [u8]) -> Result<(), ClassError> {
    if text.is_ascii() {
        return Ok(());
    }
    let mut at = 0;
    while at < text.len() {
        at += match text[at..] {
            [0x01..=0x7F, ..] => 1,
            [0xC0, 0x80, ..] | [0xC2..=0xDF, 0x80..=0xBF, ..] => 2,
            [0xED, 0xA0..=0xAF, 0x80..=0xBF, 0xED, 0xB0..=0xBF, 0x80..=0xBF, ..] => 6,
            [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..] => {
                char::REPLACEMENT_CHARACTER.encode_utf8(&mut text[at..]).len()
            }
            [0xE0, 0xA0..=0xBF, 0x80..=0xBF, ..] | [0xE1..=0xEF, 0x80..=0xBF, 0x80..=0xBF, ..] => 3,
            _ => return Err(ClassError::new("a string constant is not modified UTF-8")),
        };
    }
    Ok(())
}

/// Checks that every instruction is whole, and that switches and 32-bit jumps stay inside the code.
fn check_instructions(code: &[u8]) -> Option<()> {
    u16::try_from(code.len()).ok()?;
    let word = |at: usize| Some(i64::from(i32::from_be_bytes(*code.get(at..)?.first_chunk()?)));
    let mut pc = 0;
    while let Some(&opcode) = code.get(pc) {
        let jump = |at| (0..code.len() as i64).contains(&(pc as i64 + word(at)?)).then_some(());
        pc += match opcode {
            0x10 | 0x12 | 0x15..=0x19 | 0x36..=0x3A | 0xA9 | 0xBC => 2,
            0x11
            | 0x13
            | 0x14
            | 0x84
            | 0x99..=0xA8
            | 0xB2..=0xB8
            | 0xBB
            | 0xBD
            | 0xC0
            | 0xC1
            | 0xC6
            | 0xC7 => 3,
            0xC5 => 4,
            0xB9 | 0xBA => 5,
            // wide
            0xC4 if *code.get(pc + 1)? == 0x84 => 6,
            0xC4 => 4,
            // goto_w, jsr_w
            0xC8 | 0xC9 => jump(pc + 1).map(|()| 5)?,
            // tableswitch, lookupswitch
            0xAA | 0xAB => {
                let table = (pc + 1).next_multiple_of(4);
                let (count, header, stride) = match opcode {
                    0xAA => (word(table + 8)? - word(table + 4)? + 1, 12, 4),
                    _ => (word(table + 4)?, 8, 8),
                };
                let count = usize::from(u16::try_from(count).ok()?);
                jump(table)?;
                (0..count).try_for_each(|case| jump(table + 12 + case * stride))?;
                table + header + count * stride - pc
            }
            0xCA.. => return None,
            _ => 1,
        };
    }
    (pc == code.len()).then_some(())
}
