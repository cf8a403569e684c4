package org.onlydense.workflow;

import org.jspecify.annotations.Nullable;

/**
 * Whether a solver may stop.
 *
 * @param reason a sentence that says why, or why not
 * @param time that of the last whole frame, if there is one
 * @param saved the share of the simulated time that stopping now saves
 * @param estimate the error to expect of the rest, in spacings, if earlier forecasts show it
 */
public record FollowResult(
    boolean stop,
    String reason,
    int frames,
    @Nullable Double time,
    double saved,
    @Nullable Double estimate,
    Remarks remarks) {}
