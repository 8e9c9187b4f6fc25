//! Colours that stay apart under colour blindness, from Okabe and Ito, Paul Tol and ColorBrewer.

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#56616d";
pub const RULE: &str = "#c3cad3";
pub const RACK: &str = "#e3e8ee";
pub const WHITE: &str = "#fff";
pub const BLUE: &str = "#0072b2";
pub const VERMILION: &str = "#d55e00";
/// The pattern that every picture defines, to lay over a fill.
pub const HATCH: &str = "url(#hatch)";
pub const DASHED: &str = "6 4";
/// From little to much.
pub const SHADES: [&str; 5] = ["#ffffcc", "#a1dab4", "#41b6c4", "#2171b5", "#253494"];

/// A colour for lines on white.
pub fn strong(index: usize) -> &'static str {
    const COLOURS: [&str; 6] = [BLUE, VERMILION, "#008a65", "#aa4499", "#b87d00", "#332288"];
    COLOURS[index % COLOURS.len()]
}

/// A pattern of dashes, which tells lines apart in print. With [`strong`] it makes 30 kinds of line.
pub fn dashes(index: usize) -> &'static str {
    const PATTERNS: [&str; 5] = ["none", DASHED, "2 2", "7 2 2 2", "11 2"];
    PATTERNS[index % PATTERNS.len()]
}

/// A colour for areas under dark text.
pub fn light(index: usize) -> &'static str {
    const COLOURS: [&str; 8] =
        ["#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00"];
    COLOURS[index % COLOURS.len()]
}

/// The colour for text on a fill.
pub fn text_on(fill: &str) -> &'static str {
    if SHADES[3..].contains(&fill) { WHITE } else { INK }
}
