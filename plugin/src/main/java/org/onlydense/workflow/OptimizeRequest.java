package org.onlydense.workflow;

import java.nio.file.Path;
import org.onlydense.workflow.measure.Questions;

/** The search for a study's best design. Each method sets one thing and returns this request. */
public final class OptimizeRequest {
  final Path model;
  final Aim aim;
  Scope scope = Scope.all();
  double confidence = 0.9;
  boolean extrapolate;

  private OptimizeRequest(Path model, Aim aim) {
    this.model = model;
    this.aim = aim;
  }

  public static OptimizeRequest of(Path model, Aim aim) {
    return new OptimizeRequest(model, aim);
  }

  /** Holds parameters, or sets their ranges. */
  public OptimizeRequest scope(Scope value) {
    scope = value;
    return this;
  }

  /** Sets the probability with which each limit must hold; by default, 0.9. */
  public OptimizeRequest confidence(double value) {
    confidence = Questions.confidence(value);
    return this;
  }

  /**
   * Allows a design well outside the runs; never another value of a parameter that did not vary.
   */
  public OptimizeRequest extrapolate(boolean value) {
    extrapolate = value;
    return this;
  }
}
