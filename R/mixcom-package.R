#' @details
#' Start with [mixcom()] to find the modules, and [mixcom_memberships()] to list them.
#' [mixcom_network()] shows how your data are read, and [mixcom_fit()] fits the paper's model.
#'
#' @section Options:
#' * `mixcom.threads`: the number of threads, 2 by default.
#' * `mixcom.max_memory`: the most bytes that one job may be expected to need. By default a job may
#'   use what the system says is free, within the limits of its container or cluster job. Except
#'   on Linux, asking the system needs the 'ps' package.
#'
#' @section Limits:
#' A network may have 100 million nodes on each side and 500 million links and unmeasured pairs,
#' and a fit a million modules. A file may have:
#' * 2 GB when unpacked.
#' * A million fields on a line, and a million bytes in a field. Of an edge list, the first 1,000
#'   columns are read.
#' * In XML, JSON and GML, 200 levels of nesting. In XML and GML, 1,000 kinds of attribute. XML may
#'   declare no entities or defaults.
#'
#' More is refused, with a `mixcom_error_limit`, before memory is taken for it. Memory usually ends
#' first: a job, and each step of reading, estimates what it needs, and is refused with a
#' `mixcom_error_memory` if that is not free or is over `mixcom.max_memory`.
#'
#' @section Conditions:
#' Errors inherit from `mixcom_error`, warnings from `mixcom_warning`, and notes on how an input was
#' read from `mixcom_message`. Where a help page names a further class, such as
#' `mixcom_warning_reading`, that one alone can be caught or silenced.
#'
#' @references Chang C, Tang C (2014). Community detection for networks with unipartite and
#'   bipartite structure. *New Journal of Physics* 16, 093001. \doi{10.1088/1367-2630/16/9/093001}
#' @keywords internal
#' @aliases NULL mixcom-package
#' @importClassesFrom Matrix dgCMatrix
#' @importFrom ggplot2 aes ggplot_build ggplot_gtable
#' @importFrom grid makeContent makeContext
#' @importFrom rlang %||% .data caller_arg caller_env current_env
#' @importFrom stats as.hclust coef logLik predict simulate
#' @useDynLib mixcom, .registration = TRUE
"_PACKAGE"

# The layouts of saved networks and fits. docs/architecture.md says what a change to one needs. Each
# object has the first that can hold it, so that as many versions as possible open it.
first_format <- 1L
second_format <- 2L
third_format <- 3L
fourth_format <- 4L
fifth_format <- 5L
sixth_format <- 6L
format_version <- sixth_format
