package org.onlydense.workflow.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.measure.Quantity;

/**
 * A study's own words. A unit is only shown: nothing is converted.
 *
 * @param units by parameter
 * @param bodies the name of each {@code bodyN} that has one
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Labels(Map<String, String> units, Map<String, String> bodies) {
  public static final Labels NONE = new Labels(Map.of(), Map.of());
  private static final String KEY = "labels";
  private static final String BODY = "body-?\\d{1,10}";

  /** Not where it is a part of a path or of another word. */
  private static final Pattern MENTION =
      Pattern.compile("(?<![\\w/\\\\.])" + BODY + "(?![\\w/\\\\])");

  public Labels {
    units = Objects.requireNonNullElse(units, Map.of());
    bodies = Objects.requireNonNullElse(bodies, Map.of());
    Set<String> taken = new HashSet<>();
    bodies.forEach(
        (body, name) -> {
          if (!isBody(body)) {
            throw new DataException("a name is for a body such as body1, not for '" + body + "'");
          }
          if (name.isBlank()
              || name.matches("(?s).*[<>=!\\p{Cntrl}].*")
              || Quantity.parse(name + ".x").isPresent()) {
            throw new DataException(
                "%s cannot be called '%s': a name is not empty, has none of < > = !, and is not one like total or body2"
                    .formatted(body, name));
          }
          if (!taken.add(Parameters.key(name))) {
            throw new DataException("two bodies are called '" + name + "'");
          }
        });
  }

  public static boolean isBody(String text) {
    return text.matches(BODY);
  }

  public static Labels of(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY) ? stored.get(KEY, Labels.class) : NONE;
  }

  public void attachTo(Model model) {
    if (!equals(NONE)) {
      Attachments.of(model).put(KEY, this);
    }
  }

  /** Returns a parameter's unit, or nothing. */
  public String unit(String parameter) {
    return units.getOrDefault(parameter, "");
  }

  /** Returns a parameter with its unit, as an axis has it. */
  public String axis(String parameter) {
    return unit(parameter).isEmpty() ? parameter : parameter + " (" + unit(parameter) + ")";
  }

  /** Returns a parameter's value with its unit. */
  public String amount(String parameter, String value) {
    return (value + " " + unit(parameter)).strip();
  }

  /** Puts their names for the bodies in a text. */
  public String worded(String text) {
    return bodies.isEmpty()
        ? text
        : MENTION
            .matcher(text)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(bodies.getOrDefault(found.group(), found.group())));
  }

  public List<List<String>> worded(List<List<String>> table) {
    return table.stream().map(row -> row.stream().map(this::worded).toList()).toList();
  }

  /**
   * Puts {@code bodyN} for each name before a quantity, as in {@code rear wall.failed}. A name may
   * have any case, and underscores for its spaces.
   *
   * @param parameters stay as they are, even if one starts like a body
   */
  public String numbered(String text, Collection<String> parameters) {
    if (bodies.isEmpty()) {
      return text;
    }
    List<Map.Entry<String, String>> order =
        bodies.entrySet().stream()
            .sorted(Comparator.comparingInt(body -> -body.getValue().length()))
            .toList();
    String names =
        Stream.concat(
                parameters.stream()
                    .filter(name -> name.contains("."))
                    .map(name -> Pattern.quote(name) + "(?![\\w.])"),
                order.stream()
                    .map(
                        body ->
                            Stream.of(body.getValue().split("[ _]+", -1))
                                .map(Pattern::quote)
                                .collect(Collectors.joining("[ _]+", "((?iu:", "))(?=\\.\\p{L})"))))
            .collect(Collectors.joining("|", "(?<![\\p{L}\\d_.])(?:", ")"));
    return Pattern.compile(names)
        .matcher(text)
        .replaceAll(
            found ->
                IntStream.range(0, order.size())
                    .filter(k -> found.group(k + 1) != null)
                    .mapToObj(k -> order.get(k).getKey())
                    .findFirst()
                    .orElseGet(() -> Matcher.quoteReplacement(found.group())));
  }
}
