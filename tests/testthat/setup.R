withr::local_options(Matrix.warnDeprecatedCoerce = 2, .local_envir = teardown_env())
withr::local_envvar(`_R_CHECK_LENGTH_1_LOGIC2_` = "true", .local_envir = teardown_env())
