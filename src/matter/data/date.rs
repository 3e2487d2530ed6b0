//! Timestamps, for the option `dates`: from their text to milliseconds since 1970, and back.

const DAY: i64 = 86_400_000;

/// What YAML's and TOML's timestamps have in common, with enough of its form to write another like it.
#[derive(Default)]
pub struct Timestamp<'a> {
    /// Year, month, day, hour, minute, second and millisecond.
    fields: [i64; 7],
    /// Between the date and the time. It is empty for a date alone.
    separator: &'a str,
    has_seconds: bool,
    fraction_len: usize,
    /// As it is written, with any blanks before it.
    zone: &'a str,
    zone_minutes: i64,
}

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn run(&mut self, most: usize, is_wanted: impl Fn(u8) -> bool) -> &'a str {
        let run;
        (run, self.0) =
            self.0.split_at(self.0.bytes().take(most).take_while(|&it| is_wanted(it)).count());
        run
    }

    fn number(&mut self, fewest: usize, most: usize) -> Option<i64> {
        let digits = self.run(most, |byte| byte.is_ascii_digit());
        (digits.len() >= fewest)
            .then(|| digits.bytes().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0')))
    }

    fn take(&mut self, signs: &[u8]) -> bool {
        !self.run(1, |byte| signs.contains(&byte)).is_empty()
    }

    fn after(&mut self, sign: u8, fewest: usize) -> Option<i64> {
        self.take(&[sign]).then(|| self.number(fewest, 2))?
    }

    fn blanks(&mut self) -> &'a str {
        self.run(usize::MAX, |byte| byte == b' ' || byte == b'\t')
    }
}

impl<'a> Timestamp<'a> {
    /// The forms that js-yaml 4 takes for a timestamp.
    #[inline]
    pub fn of_yaml(text: &'a str) -> Option<Self> {
        let it = Self::of_toml(text)?;
        let is_whole = if it.separator.is_empty() { text.len() == 10 } else { it.has_seconds };
        (is_whole && !it.zone.ends_with('z')).then_some(it)
    }

    /// The TOML parser validates the text. A time without a date gives `None`.
    #[inline]
    pub fn of_toml(text: &'a str) -> Option<Self> {
        (text.as_bytes().get(4) == Some(&b'-')).then(|| Self::scan(text))?
    }

    fn scan(text: &'a str) -> Option<Self> {
        let (mut rest, mut it) = (Scanner(text), Self::default());
        let day = [rest.number(4, 4)?, rest.after(b'-', 1)?, rest.after(b'-', 1)?];
        it.fields[..3].copy_from_slice(&day);
        if rest.0.is_empty() {
            return Some(it);
        }
        it.separator = match rest.run(1, |byte| byte == b'T' || byte == b't') {
            "" => Some(rest.blanks()).filter(|it| !it.is_empty())?,
            letter => letter,
        };
        (it.fields[3], it.fields[4]) = (rest.number(1, 2)?, rest.after(b':', 2)?);
        it.has_seconds = rest.0.starts_with(':');
        if it.has_seconds {
            it.fields[5] = rest.after(b':', 2)?;
        }
        if rest.take(b".") {
            let digits = rest.run(usize::MAX, |byte| byte.is_ascii_digit());
            let first_three = digits.bytes().chain(*b"000").take(3);
            it.fields[6] = first_three.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            it.fraction_len = digits.len();
        }
        it.zone = rest.0;
        rest.blanks();
        let sign = if rest.0.starts_with('-') { -1 } else { 1 };
        if !it.zone.is_empty() && !rest.take(b"Zz") {
            let hours = rest.take(b"+-").then(|| rest.number(1, 2))??;
            let minutes = if rest.0.is_empty() { 0 } else { rest.after(b':', 2)? };
            it.zone_minutes = sign * (hours * 60 + minutes);
        }
        rest.0.is_empty().then_some(it)
    }

    pub fn time(&self) -> i64 {
        time_of(self.fields, self.zone_minutes)
    }

    pub fn yaml_time(&self) -> i64 {
        yaml_time_of(self.fields, self.zone_minutes)
    }
}

/// A field that is too large carries into the next, as in JS: February 30 is in March.
fn time_of([year, month, day, hour, minute, second, milli]: [i64; 7], zone_minutes: i64) -> i64 {
    // Years that start in March have their leap day last.
    let months = year * 12 + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    let days = days_before(year) + (153 * month + 2) / 5 + day - 1;
    days * DAY + ((hour * 60 + minute - zone_minutes) * 60 + second) * 1000 + milli
}

/// The YAML libraries use `Date.UTC`, for which the years 0 to 99 are those from 1900.
pub fn yaml_time_of(mut fields: [i64; 7], zone_minutes: i64) -> i64 {
    fields[0] += if fields[0] < 100 { 1900 } else { 0 };
    time_of(fields, zone_minutes)
}

/// From 1970 to March 1 of the year.
fn days_before(year: i64) -> i64 {
    year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) - 719_468
}

fn fields_of(time: i64) -> [i64; 7] {
    let (days, rest) = (time.div_euclid(DAY), time.rem_euclid(DAY));
    let estimate = 1970 + (days * 400).div_euclid(146_097);
    let year = (estimate - 1..=estimate + 1).rfind(|&year| days_before(year) <= days);
    let year = year.unwrap_or(estimate - 2);
    let in_year = days - days_before(year);
    let month = (5 * in_year + 2) / 153;
    let day = in_year - (153 * month + 2) / 5 + 1;
    let (year, month) = if month < 10 { (year, month + 3) } else { (year + 1, month - 9) };
    [year, month, day, rest / 3_600_000, rest / 60_000 % 60, rest / 1000 % 60, rest % 1000]
}

/// As `toISOString()`, for the years that have four digits.
pub fn iso_text(time: i64) -> String {
    let [year, month, day, hour, minute, second, milli] = fields_of(time);
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}Z")
}

/// The time in the form and the zone of `like`, as far as that can hold it. Otherwise midnight UTC is
/// a date, and any other time is ISO text.
pub fn text_of(time: i64, like: Option<Timestamp>) -> String {
    let Some(like) = like.filter(|it| !it.separator.is_empty()) else {
        let iso = iso_text(time);
        return iso.strip_suffix("T00:00:00.000Z").unwrap_or(&iso).into();
    };
    let [year, month, day, hour, minute, second, milli] =
        fields_of(time + like.zone_minutes * 60_000);
    let mut text = format!("{year:04}-{month:02}-{day:02}{}{hour:02}:{minute:02}", like.separator);
    if like.has_seconds || second + milli > 0 {
        text += &format!(":{second:02}");
    }
    let digits = format!("{milli:03}");
    let needed = digits.trim_end_matches('0');
    let len = if needed.len() > like.fraction_len { 3 } else { like.fraction_len };
    text.extend((len > 0).then_some('.'));
    text.extend(needed.chars().chain(std::iter::repeat('0')).take(len));
    text + like.zone
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_date_keeps_its_form_where_that_can_hold_it() {
        for (like, iso, expected) in [
            ("", "2024-02-29T00:00:00.000Z", "2024-02-29"),
            ("2020-01-01", "1969-12-31T00:00:00.000Z", "1969-12-31"),
            ("2020-01-01", "2024-03-01T10:00:00.000Z", "2024-03-01T10:00:00.000Z"),
            ("2020-01-01 09:00:00", "2024-03-01T00:00:00.000Z", "2024-03-01 00:00:00"),
            ("2020-01-01 9:00:00 -5", "2024-03-01T00:00:00.250Z", "2024-02-29 19:00:00.250 -5"),
            (
                "2020-01-01T09:00:00.0+05:30",
                "2024-12-31T20:00:00.500Z",
                "2025-01-01T01:30:00.5+05:30",
            ),
            ("2020-01-01T09:00Z", "2024-03-01T10:30:00.000Z", "2024-03-01T10:30Z"),
            ("2020-01-01T09:00Z", "2024-03-01T10:30:01.000Z", "2024-03-01T10:30:01Z"),
        ] {
            let time = Timestamp::of_toml(iso).unwrap().time();
            assert_eq!(text_of(time, Timestamp::of_toml(like)), expected);
        }
    }

    #[test]
    fn each_day_reads_back() {
        for time in (-719_528..2_932_897).step_by(7).map(|day| day * DAY + 1) {
            assert_eq!(time_of(fields_of(time), 0), time);
            assert!(matches!(fields_of(time), [0..=9999, 1..=12, 1..=31, ..]));
        }
    }
}
