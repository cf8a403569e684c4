package org.onlydense.workflow;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.measure.Condition;

/**
 * What the next runs are for; by default, to learn the most. Each method sets one thing and returns
 * this request.
 */
public final class SuggestRequest {
  final @Nullable Path model;
  final Scope scope;
  @Nullable Integer count;
  int seed;
  @Nullable Aim aim;
  @Nullable Condition fails;

  private SuggestRequest(@Nullable Path model, Scope scope) {
    this.model = model;
    this.scope = scope;
  }

  public static SuggestRequest of(Path model, Scope scope) {
    return new SuggestRequest(model, scope);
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

  /** Asks for the designs that promise most for an aim. */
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
