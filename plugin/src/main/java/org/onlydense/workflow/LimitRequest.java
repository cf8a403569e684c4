package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;

/** Which limit to find. Each method sets one thing and returns this request. */
public final class LimitRequest {
  final StudySource study;
  final Path input;
  final Condition fails;
  final String find;
  List<String> over = List.of();
  @Nullable Path reference;
  Scope scope = Scope.all();
  double confidence = 0.9;
  boolean extrapolate;
  @Nullable String residual;
  List<String> holds = List.of();
  List<String> ignored = List.of();
  @Nullable Path tests;
  @Nullable Condition testsFails;
  Map<String, String> testsParams = Map.of();

  private LimitRequest(StudySource study, Condition fails, String find) {
    this.study = study;
    input = study.file;
    this.fails = fails;
    this.find = find;
  }

  /**
   * Takes a study's model, table or JSON, or a table of shots.
   *
   * @param fails a yes/no quantity or column, or a comparison such as {@code plane1.mass>0}
   * @param find the parameter along which that changes
   */
  public static LimitRequest of(Path input, String fails, String find) {
    return of(StudySource.of(input), fails, find);
  }

  public static LimitRequest of(StudySource study, String fails, String find) {
    return new LimitRequest(study, Condition.of(fails), find);
  }

  /** Names a second parameter, for a curve, and perhaps a third, for a family of curves. */
  public LimitRequest over(String... names) {
    if (names.length > 2) {
      throw new DataException(
          "--over goes at most twice, for a surface; hold other parameters with --param");
    }
    over = List.of(names);
    return this;
  }

  /** Names a table of another limit curve, to draw and to compare with. */
  public LimitRequest reference(Path value) {
    reference = value;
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
