//! The self-contained HTML pages. Their markup, style and scripts are in `assets/`.

pub mod alluvial;
pub mod layer_columns;
pub mod map_page;
pub mod page;
