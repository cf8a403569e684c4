package org.onlydense.workflow;

import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.report.ReportJson;

/**
 * How a model does on a run.
 *
 * @param failure why the files fail the check of the model's bounds, or the strict one; null if
 *     they pass
 */
public record EvaluateResult(
    ReportJson report,
    @Nullable String page,
    boolean scored,
    @Nullable String failure,
    Remarks remarks) {}
