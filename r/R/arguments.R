# Checks single arguments, and gives them the types that the Rust code expects.

# Text that is not valid in its declared encoding, as in the C locale, is taken for UTF-8. enc2utf8() would spell out
# its bytes instead, and so make another name of it.
as_text <- function(values, what) {
  text <- as.character(values)
  is_native <- Encoding(text) == "unknown"
  converted <- iconv(text[is_native], "", "UTF-8")
  text[is_native] <- ifelse(is.na(converted), `Encoding<-`(text[is_native], "UTF-8"), converted)
  text <- enc2utf8(text)
  if (!all(validUTF8(text))) {
    fail("there is invalid text in ", what, "; convert it with iconv()", class = "infomap_input_error")
  }
  text
}

# Returns the labels as text, in which a missing label is an empty string.
as_labels <- function(labels, what) {
  replace(as_text(plain_text(labels), paste("the labels of", what)), is.na(labels), "")
}

# Unlike as.character(), this never gives a number an exponent.
plain_text <- function(values) {
  if (!is.double(values) || is.object(values)) return(as.character(values))
  formatC(values, format = "fg", digits = 16, width = 1)
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}

as_string <- function(value, what) {
  if (!is_string(value)) fail(what, " must be one string")
  as_text(value, what)
}

as_path <- function(value, what) {
  as_string(if (is_string(value)) path.expand(value), what)
}

as_switch <- function(value, what) {
  if (!isTRUE(value) && !isFALSE(value)) fail(what, " must be TRUE or FALSE")
  isTRUE(value)
}

as_level <- function(level) {
  if (!is.numeric(level) || length(level) != 1 || !level %in% c(-1, 1:1000)) {
    fail("level must count from 1 at the top, or be -1 for the bottom")
  }
  as.integer(level)
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) fail("the package ", package, " is needed ", purpose)
}

# Base R has this operator only from version 4.4.
`%||%` <- function(value, otherwise) { # nolint: object_name_linter.
  if (is.null(value)) otherwise else value
}
