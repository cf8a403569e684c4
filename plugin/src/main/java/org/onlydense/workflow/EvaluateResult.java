package org.onlydense.workflow;

import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;

/**
 * How a model does on a run.
 *
 * @param pictures those of the report, if they were asked for and the run could be scored
 * @param failure why the files fail the check of the model's bounds, or the strict one; null if
 *     they pass
 */
public record EvaluateResult(
    Report report,
    @Nullable Pictures pictures,
    boolean scored,
    @Nullable String failure,
    Remarks remarks) {}
