# All that differs between the kinds of fit. Each kind has its methods in its own R/model-*.R, and
# those for `mixcom_fit` are in model-defaults.R. No other file asks what kind a fit is.
#
# What does not differ is the shape of the result. Every fit has its `network`, `k`, and `links`:
# the nodes x modules table of expected links. It may have `strays`, each node's other links.

# Fitting. These dispatch on the `options` from model_options(). ----------------------------------

# The fit that a user asked for, of an `input` from as_input(). It checks the `request`, which has
# the arguments that need the network, and says what it decided.
fit_request <- function(options, input, request, job) UseMethod("fit_request")

# The fit for complete options and a network whose weights have been read, in silence.
fit_network <- function(options, network, job) UseMethod("fit_network")

# Nodes x modules: what another fit starts from, given this one as `init`.
start_table <- function(fit) UseMethod("start_table")

# Describing. -------------------------------------------------------------------------------------

# The memberships, by a membership_rule(): `node`, `module`, `links`, `share` and any `probability`.
node_modules <- function(fit, how, call) UseMethod("node_modules")

# As mixcom_links(), with the nodes' numbers.
link_modules <- function(fit, overlap, call) UseMethod("link_modules")

# The number of links in each module.
module_links <- function(fit) UseMethod("module_links")

# A list of the words and facts that tables, plots and the page show. The default method names them.
describe_fit <- function(fit) UseMethod("describe_fit")

# The `summary` with what this kind has to add: fields, and `notes` to print.
diagnose_fit <- function(fit, summary) UseMethod("diagnose_fit")

# The ggplot of `type` "matrix" or "map".
plot_whole <- function(fit, type, members, look, call) UseMethod("plot_whole")

# Rates and prediction. ---------------------------------------------------------------------------

# The Poisson rates, as a list that model_rates.mixcom_paper() explains. A kind without rates stops,
# and says that it `lacks` this.
model_rates <- function(fit, lacks, call) UseMethod("model_rates")

# The `df` and `nobs` of the likelihood.
count_terms <- function(fit, call) UseMethod("count_terms")

# predict() for pairs. `how` has its options, and says which of them were `given`.
predict_pairs <- function(fit, newdata, how, call) UseMethod("predict_pairs")

# The memberships of the new nodes in `newdata`.
place_nodes <- function(fit, newdata, overlap, call) UseMethod("place_nodes")

# The tree. ---------------------------------------------------------------------------------------

# The pairs of two nodes that tell which modules are related: `from`, `to` and a weight `x`.
related_pairs <- function(fit) UseMethod("related_pairs")

# The same for following links from a few nodes. Each of a list of sides has a matrix of `links`,
# each node's `column` in it, and the `nodes` of its rows.
link_sides_of <- function(fit) UseMethod("link_sides_of")

# The `hclust` of the modules.
module_tree <- function(fit, call) UseMethod("module_tree")

# How to score levels, or NULL if nothing could tell of any. `sums(group)` sums up a cut of the
# tree. `step(coarse, fine)` is the log-likelihood of what lies between two, less its description
# length.
level_model <- function(fit, call) UseMethod("level_model")

# The fit with its tables summed by `into`, a modules x groups matrix of 0 and 1.
merge_modules <- function(fit, into) UseMethod("merge_modules")

# Resampling. -------------------------------------------------------------------------------------

# How mixcom_stability() repeats the fit, as a list that resampling_of_links() explains. It includes
# the null network.
resampling <- function(fit, method, call) UseMethod("resampling")
