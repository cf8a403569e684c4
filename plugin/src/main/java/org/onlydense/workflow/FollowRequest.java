package org.onlydense.workflow;

import org.jspecify.annotations.Nullable;

/**
 * Which run to follow, and when its solver may stop. Each method sets one thing and returns this
 * request.
 */
public final class FollowRequest {
  final FitRequest fit;
  final double until;
  @Nullable Double within;
  boolean settled;
  boolean once;

  private FollowRequest(FitRequest fit, double until) {
    this.fit = fit;
    this.until = until;
  }

  /**
   * Takes the fit to repeat as the run grows, and the time at which the solver would end. What is
   * learnt is kept beside the fit's model.
   */
  public static FollowRequest of(FitRequest fit, double until) {
    return new FollowRequest(fit, until);
  }

  /**
   * Stops when the rest is known to so many particle spacings, as the RMS over the moving
   * particles.
   */
  public FollowRequest within(double spacings) {
    within = spacings;
    return this;
  }

  /** Stops on a shot's verdict instead. */
  public FollowRequest settled(boolean value) {
    settled = value;
    return this;
  }

  /** Looks a single time, and does not wait. */
  public FollowRequest once(boolean value) {
    once = value;
    return this;
  }
}
