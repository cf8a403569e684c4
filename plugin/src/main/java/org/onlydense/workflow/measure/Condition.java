package org.onlydense.workflow.measure;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.text.NumberText;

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

  /** Reads the condition under which a shot fails. */
  public static Condition of(String text) {
    return parse(text)
        .orElseThrow(
            () ->
                new DataException(
                    "--fails takes a yes/no quantity such as body1.perforated, or a comparison such as \"plane1.mass>0\", not '%s'"
                        .formatted(text)));
  }

  /** Reads what must be true of a design. */
  public static Condition ofLimit(String text) {
    Condition limit =
        parse(text)
            .filter(
                found ->
                    !found.isYesOrNo()
                        || found.holds(0)
                        || Quantity.Aspect.OUTCOMES.stream()
                            .anyMatch(aspect -> found.name.endsWith("." + aspect.word())))
            .orElseThrow(
                () ->
                    new DataException(
                        "--limit takes \"NAME<=VALUE\" or \"NAME>=VALUE\", in quotes, not '"
                            + text
                            + "'"));
    // Asking whether it holds refuses a bound that is no number.
    if (!limit.holds(0) && limit.isYesOrNo()) {
      throw new DataException(
          "--limit says what must be true: give \"%s=0\" for a shield that holds, or \"%1$s=1\""
              .formatted(limit.name));
    }
    return limit;
  }

  private static Optional<Condition> parse(String text) {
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
        : name + operator + (NumberText.isNumber(value) ? NumberText.exact(bound()) : value);
  }

  public double bound() {
    if (!isYesOrNo()
        && (!NumberText.isNumber(value) || Double.isInfinite(Double.parseDouble(value)))) {
      throw new DataException(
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
}
