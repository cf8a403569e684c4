package org.onlydense.workflow.measure;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;

/**
 * A name, or a weighted sum of names such as {@code 2700*bumper+7850*wall}.
 *
 * @param text as the user wrote it
 */
public record Sum(String text, Map<String, Double> weights) {
  private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?";

  /**
   * Reads a sum. Names may hold signs and spaces themselves, so the longest {@code known} one that
   * fits is taken.
   */
  public static Sum parse(String text, Collection<String> known) {
    if (known.contains(text)) {
      return new Sum(text, Map.of(text, 1.0));
    }
    String names =
        Stream.concat(
                known.stream()
                    .sorted(Comparator.comparingInt(name -> -name.length()))
                    .map(Pattern::quote),
                Stream.of("[^-+*\\s][^-+*]*?"))
            .collect(Collectors.joining("|"));
    Matcher term =
        Pattern.compile(
                "\\G\\s*([-+]?)\\s*(?:(%s)\\s*\\*\\s*)?(%s)(?:\\s*\\*\\s*(%1$s))?\\s*(?=[-+]|$)"
                    .formatted(NUMBER, names))
            .matcher(text);
    Map<String, Double> weights = new LinkedHashMap<>();
    int end = 0;
    while (term.find()) {
      double weight =
          Stream.of(term.group(2), term.group(4))
              .filter(Objects::nonNull)
              .mapToDouble(Double::parseDouble)
              .reduce(term.group(1).equals("-") ? -1 : 1, (a, b) -> a * b);
      weights.merge(term.group(3), weight, Double::sum);
      end = term.end();
    }
    if (weights.isEmpty()
        || end < text.length()
        || !weights.values().stream().allMatch(Double::isFinite)) {
      throw new DataException(
          "'" + text + "' is neither a name nor a weighted sum such as 2700*bumper+7850*wall");
    }
    return new Sum(text, weights);
  }

  /** Returns the one name that it is, if it has no weights. */
  Optional<String> name() {
    return weights.size() == 1 && weights.containsValue(1.0)
        ? weights.keySet().stream().findFirst()
        : Optional.empty();
  }
}
