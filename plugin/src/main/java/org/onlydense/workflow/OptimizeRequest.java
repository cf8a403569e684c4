package org.onlydense.workflow;

import java.nio.file.Path;
import org.onlydense.workflow.measure.Questions;

/** The search for a study's best design. Each method sets one thing and returns this request. */
public final class OptimizeRequest {
  final StudySource study;
  final Aim aim;
  Scope scope = Scope.all();
  double confidence = 0.9;
  boolean extrapolate;

  private OptimizeRequest(StudySource study, Aim aim) {
    this.study = study;
    this.aim = aim;
  }

  /** Takes a study's model, table or JSON. */
  public static OptimizeRequest of(Path study, Aim aim) {
    return of(StudySource.of(study), aim);
  }

  public static OptimizeRequest of(StudySource study, Aim aim) {
    return new OptimizeRequest(study, aim);
  }

  /** Holds parameters, sets the ranges to choose from, and names the threats. */
  public OptimizeRequest scope(Scope value) {
    scope = value;
    return this;
  }

  /** Sets the probability with which each limit must hold against all threats; by default, 0.9. */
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
