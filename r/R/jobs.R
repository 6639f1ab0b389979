# Waits for the work of the Rust library, and signals its warnings and errors as conditions.

await <- function(job) {
  force(job)
  on.exit(.Call(wrap__cancel_job, job))
  repeat {
    news <- .Call(wrap__next_message, job)
    if (isTRUE(news$is_done)) return(news$value)
    if (!is.null(news$warning)) warn(news$warning)
    if (!is.null(news$error)) fail(news$error, class = news$class)
    # This lets R notice Ctrl-C.
    Sys.sleep(0)
  }
}

warn <- function(message) {
  warning(warningCondition(message, class = "infomap_warning"))
}

fail <- function(..., class = "infomap_argument_error") {
  stop(errorCondition(paste0(...), class = c(class, "infomap_error")))
}
