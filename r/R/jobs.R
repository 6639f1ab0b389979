# Waits for the work of the Rust library, and signals its warnings and errors as conditions.

await <- function(job) {
  force(job)
  on.exit(.Call(wrap__cancel_job, job))
  repeat {
    news <- .Call(wrap__next_message, job)
    if (isTRUE(news$is_done)) return(news$value)
    if (!is.null(news$warning)) warn(news$warning, news$about)
    if (!is.null(news$error)) fail(news$error, class = news$class, about = news$about)
    # This lets R notice Ctrl-C.
    Sys.sleep(0)
  }
}

# `about` lists further fields of the condition, such as its file.
warn <- function(message, about = NULL) {
  warning(do.call(warningCondition, c(list(message, class = "infomap_warning"), about)))
}

fail <- function(..., class = "infomap_argument_error", about = NULL) {
  stop(do.call(errorCondition, c(list(paste0(...), class = c(class, "infomap_error")), about)))
}
