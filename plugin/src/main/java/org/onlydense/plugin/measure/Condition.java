package org.onlydense.plugin.measure;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Spreadsheet;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Outcome;

/**
 * Something that is true of a shot or not: a yes/no quantity, its denial with {@code !} or {@code
 * not}, or a comparison.
 *
 * @param operator one of {@code < <= > >= = !=}; a yes/no quantity has {@code >}, and its denial
 *     {@code <=}
 * @param value what the name is compared with, or empty for a yes or no
 */
public record Condition(String name, String operator, String value) {
  private static final Pattern COMPARISON =
      Pattern.compile("\\s*([^<>=]+?)\\s*([<>!=]=|[<>=])\\s*([^<>=]+?)\\s*");
  private static final Pattern BARE =
      Pattern.compile("\\s*(!\\s*|not\\s+)?([^<>=!\\s][^<>=]*?)\\s*");

  public static Optional<Condition> parse(String text) {
    Matcher parts = COMPARISON.matcher(text);
    if (parts.matches()) {
      return Optional.of(
          new Condition(parts.group(1), parts.group(2).replace("==", "="), parts.group(3)));
    }
    Matcher bare = BARE.matcher(text);
    return bare.matches()
        ? Optional.of(new Condition(bare.group(2), bare.group(1) == null ? ">" : "<=", ""))
        : Optional.empty();
  }

  public boolean isYesOrNo() {
    return value.isEmpty();
  }

  public boolean isEquality() {
    return operator.equals("=") || operator.equals("!=");
  }

  public String text() {
    return isYesOrNo()
        ? (operator.equals(">") ? "" : "!") + name
        : name + operator + (Spreadsheet.isNumber(value) ? NumberText.exact(bound()) : value);
  }

  public double bound() {
    if (!isYesOrNo()
        && (!Spreadsheet.isNumber(value) || Double.isInfinite(Double.parseDouble(value)))) {
      throw new UsageException(
          "'%s' must be compared with a number, not with '%s'".formatted(name, value));
    }
    return isYesOrNo() ? 0 : Double.parseDouble(value);
  }

  /** Tells whether a value meets it. */
  public boolean holds(double measured) {
    double bound = bound();
    return switch (operator) {
      case "<" -> measured < bound;
      case "<=" -> measured <= bound;
      case ">" -> measured > bound;
      case ">=" -> measured >= bound;
      case "=" -> measured == bound;
      default -> measured != bound;
    };
  }

  /** Returns by how much a value meets it, or 0 if it does not or that has no meaning. */
  public double excess(double measured) {
    return holds(measured) && !isYesOrNo() && !isEquality() ? Math.abs(measured - bound()) : 0;
  }

  /** Looks it up in a study, as a limit on one side. */
  Goal.Limit in(StudyQuantities study) {
    Response response = study.response(name);
    boolean yesOrNo = name.endsWith(Outcome.PERFORATED) || name.endsWith(Outcome.FAILED);
    if (yesOrNo && holds(0) != holds(1)) {
      return new Goal.Limit(response, holds(0), holds(0) ? 0 : 1);
    }
    if (!(response instanceof Hurdle) && (isYesOrNo() || isEquality())) {
      throw new UsageException(
          "%s is not a yes or no; compare it with <= or >=, in quotes, as in \"%1$s<=1\""
              .formatted(name));
    }
    if (response instanceof Hurdle && bound() == 0 && holds(0) != holds(1)) {
      return new Goal.Limit(response, holds(0), holds(0) ? 0 : Double.MIN_VALUE);
    }
    if (isEquality()) {
      throw new UsageException(
          "no design gives %s exactly; compare it with <= or >=".formatted(text()));
    }
    return new Goal.Limit(response, operator.startsWith("<"), bound());
  }
}
