package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;

/** Which limit to find. Each method sets one thing and returns this request. */
public final class LimitRequest {
  final Path input;
  final Condition fails;
  final String find;
  @Nullable String over;
  Scope scope = Scope.all();
  double confidence = 0.9;
  boolean extrapolate;
  @Nullable String residual;
  List<String> holds = List.of();
  List<String> ignored = List.of();
  @Nullable Path tests;
  @Nullable Condition testsFails;
  Map<String, String> testsParams = Map.of();

  private LimitRequest(Path input, Condition fails, String find) {
    this.input = input;
    this.fails = fails;
    this.find = find;
  }

  /**
   * Takes a study's model, or a table of shots.
   *
   * @param fails a yes/no quantity or column, or a comparison such as {@code plane1.mass>0}
   * @param find the parameter along which that changes
   */
  public static LimitRequest of(Path input, String fails, String find) {
    return new LimitRequest(input, Condition.of(fails), find);
  }

  /** Names a second parameter, for a curve. */
  public LimitRequest over(String value) {
    over = value;
    return this;
  }

  /** Holds the other parameters. Of a table, only the columns that are named count. */
  public LimitRequest scope(Scope value) {
    scope = value;
    return this;
  }

  /** Sets the probability that an interval holds the limit. */
  public LimitRequest confidence(double value) {
    confidence = Questions.confidence(value);
    return this;
  }

  /** Of a table, names the column of residual speeds, or {@code none}. */
  public LimitRequest residual(String value) {
    residual = value;
    return this;
  }

  /** Of a table, names the words of the shots that held; others that do not fail are void. */
  public LimitRequest holds(List<String> words) {
    holds = List.copyOf(words);
    return this;
  }

  /** Of a table, names columns that never set shots apart, such as those noted after the shot. */
  public LimitRequest ignore(List<String> columns) {
    ignored = List.copyOf(columns);
    return this;
  }

  /** Names a table of real shots to score. */
  public LimitRequest tests(Path value) {
    tests = value;
    return this;
  }

  /** Says which of those failed, if their column has another name. */
  public LimitRequest testsFails(String condition) {
    testsFails = Condition.of(condition);
    return this;
  }

  /** Gives parameters in those shots' columns, as {@code 0.01*d_cm} does for a diameter. */
  public LimitRequest testsParams(Map<String, String> value) {
    testsParams = value;
    return this;
  }

  /**
   * Allows a design well outside the shots; never another value of a parameter that did not vary.
   */
  public LimitRequest extrapolate(boolean value) {
    extrapolate = value;
    return this;
  }
}
