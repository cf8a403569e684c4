package org.onlydense.io.format.xdmf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.LazyArray;

/**
 * The Function of a DataItem: a sum of multiples of its children, or a JOIN of one such sum for
 * each component.
 */
record Formula(List<List<Term>> sums) {
  private static final String NUMBER = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[-+]?\\d{1,3})?";
  private static final Pattern JOIN = Pattern.compile("join\\((.*)\\)");
  private static final Pattern TERM =
      Pattern.compile(
          "(?<sign>^|[-+])(?:(?<before>%1$s)\\*)?\\$(?<child>\\d{1,4})(?:(?<operator>[*/])(?<after>%1$s))?"
              .formatted(NUMBER));
  private static final int MOST_TERMS = 8;

  record Term(double factor, XdmfElement item) {}

  /** Returns nothing if the item has no function, or one of another form. */
  static Optional<Formula> of(XdmfElement item) {
    String text = item.kind("function", "").replaceAll("\\s", "");
    Matcher join = JOIN.matcher(text);
    List<List<Term>> sums =
        Stream.of(join.matches() ? join.group(1).split(",", -1) : new String[] {text})
            .map(sum -> terms(sum, item.children()))
            .toList();
    return sums.stream().anyMatch(List::isEmpty)
        ? Optional.empty()
        : Optional.of(new Formula(sums));
  }

  private static List<Term> terms(String sum, List<XdmfElement> children) {
    List<Term> terms = new ArrayList<>();
    Matcher term = TERM.matcher(sum).useAnchoringBounds(false);
    for (int at = 0; at < sum.length(); at = term.end()) {
      if (terms.size() == MOST_TERMS
          || !term.region(at, sum.length()).lookingAt()
          || Integer.parseInt(term.group("child")) >= children.size()) {
        return List.of();
      }
      double before =
          Double.parseDouble(term.group("sign") + Objects.toString(term.group("before"), "1"));
      double after = Double.parseDouble(Objects.toString(term.group("after"), "1"));
      terms.add(
          new Term(
              "/".equals(term.group("operator")) ? before / after : before * after,
              children.get(Integer.parseInt(term.group("child")))));
    }
    return terms;
  }

  /** Returns the items whose values the result still tells. */
  List<XdmfElement> kept() {
    return sums.stream()
        .filter(sum -> sum.size() == 1 && sum.get(0).factor != 0)
        .map(sum -> sum.get(0).item)
        .toList();
  }

  /** Describes the result, given a way to describe a child as tuples of some width. */
  LazyArray array(XdmfElement item, int width, BiFunction<XdmfElement, Integer, LazyArray> child) {
    if (sums.size() == 1) {
      return sum(item, sums.get(0), part -> child.apply(part, width));
    }
    if (sums.size() != width) {
      throw item.error("joins " + sums.size() + " items for " + width + " components");
    }
    return Columns.interleave(
        item.file(),
        item.label(),
        sums.stream().map(terms -> sum(item, terms, part -> child.apply(part, 1))).toList());
  }

  private static LazyArray sum(
      XdmfElement item, List<Term> terms, Function<XdmfElement, LazyArray> child) {
    List<LazyArray> parts = terms.stream().map(term -> child.apply(term.item)).toList();
    LazyArray first = parts.get(0);
    if (parts.stream().anyMatch(part -> part.tuples() != first.tuples())) {
      throw item.error("adds items of different lengths");
    }
    if (terms.size() == 1 && (terms.get(0).factor == 0 || terms.get(0).factor == 1)) {
      return terms.get(0).factor == 0 ? first.zeros(first.tuples()) : first;
    }
    Supplier<DataArray> loader =
        () -> {
          double[] total = new double[first.tuples() * first.components()];
          for (int t = 0; t < parts.size(); t++) {
            DataArray part = parts.get(t).load();
            double factor = terms.get(t).factor;
            Arrays.setAll(total, i -> total[i] + factor * part.getDouble(i));
          }
          return DataArray.of("", first.components(), total);
        };
    return LazyArray.of("", ValueType.FLOAT64, first.components(), first.tuples(), loader);
  }
}
