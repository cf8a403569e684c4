package org.onlydense.workflow;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;

/**
 * What the next runs are for; by default, to learn the most. Each method sets one thing and returns
 * this request.
 */
public final class SuggestRequest {
  final @Nullable StudySource study;
  final Scope scope;
  @Nullable Integer count;
  int seed;
  @Nullable Double confidence;
  @Nullable Aim aim;
  @Nullable Condition fails;

  private SuggestRequest(@Nullable StudySource study, Scope scope) {
    this.study = study;
    this.scope = scope;
  }

  /** Takes a study's model, table or JSON. */
  public static SuggestRequest of(Path study, Scope scope) {
    return of(StudySource.of(study), scope);
  }

  public static SuggestRequest of(StudySource study, Scope scope) {
    return new SuggestRequest(study, scope);
  }

  /** Asks for a first set, from ranges alone. */
  public static SuggestRequest firstSet(Scope ranges) {
    return new SuggestRequest(null, ranges);
  }

  /** Sets how many; by default 4, or 5 for each parameter of a first set. */
  public SuggestRequest count(int value) {
    count = value;
    return this;
  }

  public SuggestRequest seed(int value) {
    seed = value;
    return this;
  }

  /** Sets the confidence of the design that is to be confirmed against threats; by default, 0.9. */
  public SuggestRequest confidence(double value) {
    confidence = Questions.confidence(value);
    return this;
  }

  /**
   * Asks for the designs that promise most for an aim or, with threats, for the shots that test the
   * best one.
   */
  public SuggestRequest aim(Aim value) {
    aim = value;
    return this;
  }

  /** Asks for the shots that narrow the limit of a condition. */
  public SuggestRequest fails(String condition) {
    fails = Condition.of(condition);
    return this;
  }
}
