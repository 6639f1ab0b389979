//! The self-contained HTML pages. Their markup, style and scripts are in `assets/`.

pub mod alluvial;
mod colourings;
mod drawn_links;
pub mod layer_columns;
pub mod map_page;
mod neighbours;
pub mod page;
