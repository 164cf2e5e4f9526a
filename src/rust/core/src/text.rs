//! Splitting delimited text into coded fields. R would make a string of every field, which takes
//! longer than all the rest of reading a network. The CSV crates know neither runs of spaces as one
//! separator, nor spaces around a quoted field, nor quotation marks that are part of a label.

use std::borrow::Cow;

use foldhash::{HashMap, HashMapExt};

use crate::run::error::Result;
use crate::run::memory;
use crate::run::monitor::Monitor;

/// Bytes of text between two looks at the monitor and at the memory.
const STRIDE: usize = 1 << 18;
/// What a field, a row and a distinct text take, here and in R together.
const FIELD_BYTES: usize = 16;
const ROW_BYTES: usize = 48;
const LEVEL_BYTES: usize = 240;
/// Comments matter only as a header or as a warning.
const KEPT_COMMENTS: usize = 1000;

/// Fields are looked up this many at a time, so that their trips to memory overlap.
const BATCH: usize = 256;

/// How text is to be split.
#[derive(Debug, Clone, Copy)]
pub struct Dialect<'a> {
    /// An ASCII character. A space stands for any run of spaces and tabs.
    pub separator: u8,
    /// The ASCII character around quoted fields.
    pub quote: Option<char>,
    /// The characters that begin a comment line.
    pub comment: &'a str,
    /// Lines to skip at the top.
    pub skip: usize,
    /// Splitting ends after this many rows.
    pub most_rows: usize,
    /// Splitting ends in a row that has more fields than this.
    pub most_fields: usize,
}

/// The rows that hold anything, each up to its last field that is not empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Grid<'a> {
    /// The distinct texts, trimmed, in order of first use after the empty one.
    pub levels: Vec<Cow<'a, str>>,
    /// For each field, its text's place in `levels`, from 1.
    pub codes: Vec<i32>,
    /// The number of fields in each row.
    pub widths: Vec<i32>,
    /// The line on which each row begins, from 1.
    pub lines: Vec<i32>,
    /// The first comment lines.
    pub comments: Vec<&'a str>,
    /// The number of all comment lines.
    pub comment_count: usize,
}

/// Splits `text`, whose lines end in `\n`, in time and memory that follow its length.
pub fn split_text<'a>(
    text: &'a str,
    dialect: Dialect,
    memory: f64,
    monitor: &Monitor,
) -> Result<Grid<'a>> {
    monitor.plan(text.len() / STRIDE);
    let mut grid = Grid::default();
    let (mut known, mut fields) = (Known::new(), vec![Cow::Borrowed("")]);
    known.code(&mut fields, &mut grid);
    grid.codes.clear();
    let mut cursor = Cursor {
        rest: text,
        line: 1,
        dialect,
    };
    let mut looks = 0;
    while !cursor.rest.is_empty() && grid.widths.len() < dialect.most_rows {
        let (mut width, mut filled, line) = (0, 0, cursor.line);
        let mut is_last = cursor.skips_line(&mut grid);
        while !is_last && width <= dialect.most_fields {
            let field;
            (field, is_last) = cursor.field();
            width += 1;
            if !field.is_empty() || width > dialect.most_fields {
                fields.extend((filled + 1..width).map(|_| Cow::Borrowed("")));
                fields.push(field);
                filled = width;
            }
            if fields.len() >= BATCH {
                known.code(&mut fields, &mut grid);
            }
            if (text.len() - cursor.rest.len()) / STRIDE > looks {
                looks += 1;
                monitor.advance(1);
                monitor.check()?;
                memory::ensure(grid.bytes(), memory)?;
            }
        }
        if filled > 0 {
            grid.widths.push(filled as i32);
            grid.lines.push(line as i32);
        }
        if width > dialect.most_fields {
            break;
        }
    }
    known.code(&mut fields, &mut grid);
    Ok(grid)
}

/// The code of each text so far. A short text is kept as numbers in the table itself, which saves a
/// second trip to memory.
struct Known<'a> {
    short: HashMap<[u32; 4], i32>,
    long: HashMap<Cow<'a, str>, i32>,
}

impl<'a> Known<'a> {
    fn new() -> Self {
        Self {
            short: HashMap::new(),
            long: HashMap::new(),
        }
    }

    /// Moves the `fields` to the grid.
    fn code(&mut self, fields: &mut Vec<Cow<'a, str>>, grid: &mut Grid<'a>) {
        let keys: Vec<_> = fields.iter().map(|field| as_numbers(field)).collect();
        for (field, key) in fields.drain(..).zip(keys) {
            let next = grid.levels.len() as i32 + 1;
            let code = match key {
                Some(key) => *self.short.entry(key).or_insert(next),
                None => *self.long.entry(field.clone()).or_insert(next),
            };
            if code == next {
                grid.levels.push(field);
            }
            grid.codes.push(code);
        }
    }
}

/// The bytes of a text that has fewer than 16, and then its length.
fn as_numbers(text: &str) -> Option<[u32; 4]> {
    let mut bytes = [text.len() as u8; 16];
    bytes[..15]
        .get_mut(..text.len())?
        .copy_from_slice(text.as_bytes());
    let all = u128::from_le_bytes(bytes);
    Some([0, 32, 64, 96].map(|shift| (all >> shift) as u32))
}

impl Grid<'_> {
    fn bytes(&self) -> f64 {
        (FIELD_BYTES * self.codes.len()
            + ROW_BYTES * self.widths.len()
            + LEVEL_BYTES * self.levels.len()) as f64
    }
}

struct Cursor<'a, 'd> {
    rest: &'a str,
    line: usize,
    dialect: Dialect<'d>,
}

impl<'a> Cursor<'a, '_> {
    /// Passes over the line if it is to be skipped or is a comment, which goes to the `grid`.
    fn skips_line(&mut self, grid: &mut Grid<'a>) -> bool {
        let is_skipped = self.line <= self.dialect.skip;
        let first = self.rest.trim_start_matches(' ').chars().next();
        if !is_skipped && !self.dialect.comment.chars().any(|mark| Some(mark) == first) {
            return false;
        }
        let line = self.rest_of_line();
        if !is_skipped {
            grid.comment_count += 1;
            if grid.comments.len() < KEPT_COMMENTS {
                grid.comments.push(trim(line));
            }
        }
        true
    }

    fn rest_of_line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        (self.rest, self.line) = (rest, self.line + 1);
        line
    }

    /// The next field, and whether it ends its line.
    fn field(&mut self) -> (Cow<'a, str>, bool) {
        let is_spaced = self.dialect.separator == b' ';
        let is_blank = |letter| letter == ' ' || (is_spaced && letter == '\t');
        self.rest = self.rest.trim_start_matches(is_blank);
        if is_spaced && self.rest.starts_with("# ") && self.dialect.comment.contains('#') {
            self.rest_of_line();
            return (Cow::Borrowed(""), true);
        }
        let (field, end) = self.quoted().unwrap_or_else(|| {
            let end = self.rest.bytes().position(|byte| self.ends_field(byte));
            let end = end.unwrap_or(self.rest.len());
            (Cow::Borrowed(trim(&self.rest[..end])), end)
        });
        let is_last = matches!(self.rest.as_bytes().get(end), None | Some(b'\n'));
        self.rest = self.rest.get(end + 1..).unwrap_or("");
        self.line += usize::from(is_last);
        (field, is_last)
    }

    fn ends_field(&self, byte: u8) -> bool {
        let separator = self.dialect.separator;
        byte == separator || byte == b'\n' || (separator == b' ' && byte == b'\t')
    }

    /// A quoted field's text and its end. Inside, a quotation mark is doubled or has a backslash
    /// before it. After any other that does not end the field, the marks are part of the text.
    fn quoted(&mut self) -> Option<(Cow<'a, str>, usize)> {
        let quote = self.dialect.quote.filter(|&q| self.rest.starts_with(q))?;
        let (mut text, mut from) = (String::new(), 1);
        loop {
            let mark = from + self.rest[from..].find(quote)?;
            let (piece, after) = (&self.rest[from..mark], &self.rest[mark + 1..]);
            let gap = |byte: &u8| *byte == b' ' && !self.ends_field(*byte);
            let end = mark + 1 + after.bytes().take_while(gap).count();
            let next = self.rest.as_bytes().get(end);
            if next.map_or(true, |&byte| self.ends_field(byte)) {
                self.line += self.rest[..mark].matches('\n').count();
                let field = match from {
                    1 => Cow::Borrowed(trim(piece)),
                    _ => Cow::Owned(trim(&(text + piece)).to_owned()),
                };
                return Some((field, end));
            }
            // A backslash's mark that is the field's last letter looks like a doubled one.
            let closes = |rest: &str| rest.bytes().next().map_or(true, |b| self.ends_field(b));
            let is_doubled =
                after.starts_with(quote) && !(piece.ends_with('\\') && closes(&after[1..]));
            text.push_str(if is_doubled {
                piece
            } else {
                piece.strip_suffix('\\')?
            });
            text.push(quote);
            from = mark + 1 + usize::from(is_doubled);
        }
    }
}

fn trim(field: &str) -> &str {
    let is_plain = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_graphic());
    if is_plain(field.bytes().next()) && is_plain(field.bytes().next_back()) {
        return field;
    }
    field.trim_matches(|letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str, separator: u8) -> Vec<String> {
        let dialect = Dialect {
            separator,
            quote: Some('"'),
            comment: "#",
            skip: 0,
            most_rows: 10,
            most_fields: 6,
        };
        let grid = split_text(text, dialect, 1e9, &Monitor::default()).unwrap();
        let mut fields = grid
            .codes
            .iter()
            .map(|&code| &*grid.levels[code as usize - 1]);
        let row = |(&width, line): (&i32, &i32)| {
            let row: Vec<_> = fields.by_ref().take(width as usize).collect();
            format!("{line}:{}", row.join("|"))
        };
        grid.widths.iter().zip(&grid.lines).map(row).collect()
    }

    #[test]
    fn empty_rows_and_comments_go_and_lines_keep_their_numbers() {
        let text = "a, é\n\n # no\n,b,c\n,,\na,,";
        assert_eq!(rows(text, b','), ["1:a|é", "4:|b|c", "6:a"]);
        assert_eq!(rows(" a \t b # no\nc ", b' '), ["1:a|b", "2:c"]);
    }

    #[test]
    fn quotes_hold_separators_lines_and_quotes() {
        let text = "\"a,b\" , \"5\"\" disk\",\"x\ny\"\n\"Al\" B,\"c\\\"\",\"\"\"\",\"open";
        let expected = ["1:a,b|5\" disk|x\ny", "3:\"Al\" B|c\"|\"|\"open"];
        assert_eq!(rows(text, b','), expected);
        assert_eq!(rows("\"\" \"a b\"  c", b' '), ["1:|a b|c"]);
    }

    #[test]
    fn texts_that_differ_only_at_their_ends_stay_apart() {
        let texts =
            (13..19).flat_map(|length| ["a", "b", "\u{e}"].map(|end| "a".repeat(length) + end));
        for text in texts.collect::<Vec<_>>().windows(3) {
            let line = format!("{0},{0}", text.join(","));
            assert_eq!(rows(&line, b','), [format!("1:{}", line.replace(',', "|"))]);
        }
    }

    #[test]
    fn a_row_that_is_too_wide_is_the_last() {
        assert_eq!(rows("a\n,,,,,,,,,b\nc", b','), ["1:a", "2:||||||"]);
    }
}
