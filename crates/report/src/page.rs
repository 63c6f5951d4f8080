//! The frame of every drawing: title, figure and legend on white.

use svg::Document;
use svg::node::element::{Group, Rectangle, Title};

use crate::canvas::{Anchor, Canvas, Font, INK, PAPER, Pen, Point};
use crate::critical::CriticalPath;
use crate::glow::Glow;
use crate::text::printable;
use crate::wires::JUNCTION;

const MARGIN: i32 = 20;
const BARE_MARGIN: i32 = 12;
const HEADER: i32 = 50;
const SAMPLE_WIDTH: i32 = 52;
/// The legend may be this wide even under a narrower figure.
const LEGEND_WIDTH: i32 = 480;

/// A finished drawing or plot.
pub struct Drawing {
    pub(crate) svg: String,
    /// The shapes that a web page may lay over that.
    pub(crate) glows: Vec<Glow>,
    /// The title, and the figure alone with its size.
    bare: (String, Group, Point),
}

impl Drawing {
    /// As SVG text. A bare one has no title and no legend, for a paper that gives it a caption.
    pub fn into_svg(self, is_bare: bool) -> String {
        let (title, figure, (width, height)) = self.bare;
        if !is_bare {
            return self.svg;
        }
        let figure = figure.set("transform", format!("translate({BARE_MARGIN} {BARE_MARGIN})"));
        document(&title, figure, (width + 2 * BARE_MARGIN, height + 2 * BARE_MARGIN))
    }
}

/// A drawing's heading and legend.
pub(crate) struct Page {
    title: String,
    subtitle: String,
    legend: Vec<Entry>,
}

struct Entry {
    sample: Canvas,
    height: i32,
    meaning: String,
}

impl Page {
    pub(crate) fn new(title: &str, subtitle: String) -> Self {
        Self { title: title.to_owned(), subtitle, legend: Vec::new() }
    }

    /// Adds a line to the legend. `draw` makes the sample, at most 44 wide, around the origin.
    pub(crate) fn explain(&mut self, meaning: &str, height: i32, draw: impl FnOnce(&mut Canvas)) {
        let mut sample = Canvas::default();
        draw(&mut sample);
        self.legend.push(Entry { sample, height, meaning: meaning.to_owned() });
    }

    /// Adds the line that says where wires join.
    pub(crate) fn explain_junctions(&mut self) {
        self.explain("wires join only at a dot", 20, |canvas| {
            canvas.path("M-14 0h28M0 0v9", Pen::Wire);
            canvas.dot((0, 0), JUNCTION);
        });
    }

    /// Adds the line of the critical path, if there is one.
    pub(crate) fn explain_path(&mut self, path: &CriticalPath) {
        if let Some(meaning) = &path.meaning {
            self.explain(meaning, 20, |canvas| canvas.path("M-14 0h28", Pen::Critical));
        }
    }

    /// The page that stands in for a figure of more than `limit` `things`.
    pub(crate) fn too_large(self, limit: usize, things: &str) -> Drawing {
        let reason = format!("Not drawn: a figure of more than {limit} {things} is unreadable.");
        let advice = "Write a .dot file for the whole graph; that format has no limit.";
        let mut figure = Canvas::default();
        figure.text((0, 6), &reason, Font::Body, Anchor::Start);
        figure.text((0, 24), advice, Font::Body, Anchor::Start);
        self.finish(figure, (Font::Body.width(&reason).max(Font::Body.width(advice)), 32))
    }

    /// The page around `figure`, which reaches from the origin to `size`.
    pub(crate) fn finish(self, figure: Canvas, size: Point) -> Drawing {
        let bare = (self.title.clone(), figure.shapes().clone(), size);
        let (legend, legend_size) = arrange(self.legend, size.0.max(LEGEND_WIDTH));
        let heading = Font::Title.width(&self.title).max(Font::Note.width(&self.subtitle));
        let inner = size.0.max(legend_size.0).max(heading);
        let mut content = Canvas::default();
        content.text((0, 6), &self.title, Font::Title, Anchor::Start);
        content.text((0, 25), &self.subtitle, Font::Note, Anchor::Start);
        content.place(((inner - size.0) / 2, HEADER), figure);
        let mut bottom = HEADER + size.1;
        if legend_size.1 > 0 {
            content.path(format!("M0 {}h{inner}", bottom + 18), Pen::Guide);
            content.place((0, bottom + 26), legend);
            bottom += 26 + legend_size.1;
        }

        let (width, height) = (inner + 2 * MARGIN, bottom + 2 * MARGIN);
        let mut page = Canvas::default();
        page.place((MARGIN, MARGIN), content);
        let (page, glows) = page.into_parts();
        Drawing { svg: document(&self.title, page, (width, height)), glows, bare }
    }
}

fn document(title: &str, content: Group, (width, height): Point) -> String {
    let document = Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .set("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif")
        .set("fill", INK)
        .add(Title::new(printable(title)))
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", PAPER))
        .add(content);
    format!("{document}\n")
}

/// Sets the entries in as many equal columns as fit into `room`, and gives the size used.
fn arrange(entries: Vec<Entry>, room: i32) -> (Canvas, Point) {
    let widest = entries.iter().map(|entry| Font::Small.width(&entry.meaning)).max().unwrap_or(0);
    let pitch = SAMPLE_WIDTH + widest + 16;
    let columns = (room / pitch).max(1) as usize;
    let mut legend = Canvas::default();
    let (mut width, mut top) = (0, 0);
    let mut entries = entries.into_iter().peekable();
    while entries.peek().is_some() {
        let row: Vec<Entry> = entries.by_ref().take(columns).collect();
        let height = row.iter().map(|entry| entry.height).max().unwrap_or(0) + 6;
        for (column, entry) in (0..).zip(row) {
            let (x, y) = (column * pitch, top + height / 2);
            legend.place((x + 22, y), entry.sample);
            legend.text((x + SAMPLE_WIDTH, y), &entry.meaning, Font::Small, Anchor::Start);
            width = width.max(x + pitch);
        }
        top += height;
    }
    (legend, (width, top))
}
