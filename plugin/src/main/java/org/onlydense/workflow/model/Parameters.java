package org.onlydense.workflow.model;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.text.NumberText;

/**
 * A study's parameters as users name them. A number is one column of a design. A choice among k
 * names is k − 1 columns of 0 or 1, all of which are 0 for the first name.
 */
public record Parameters(List<Parameter> all) {
  private static final String KEY = "choices";

  /**
   * One parameter.
   *
   * @param column its first in a design
   * @param choices none for a number
   * @param levels only for the particle spacing, whose column holds that whatever the study gives
   *     for it
   */
  public record Parameter(String name, int column, List<String> choices, @Nullable Levels levels) {
    /** Tells whether this is the resolution of the runs, which is no part of a design. */
    public boolean isSpacing() {
      return levels != null;
    }

    /** Tells whether a design may leave it out, for the {@link #usual} value. */
    public boolean isOptional() {
      return isChoice() || isSpacing();
    }

    /** Returns the first choice, or the value at the finest level. */
    public double usual() {
      return levels == null ? 0 : levels.value(levels.finest());
    }

    public boolean isChoice() {
      return !choices.isEmpty();
    }

    public int[] columns() {
      return IntStream.range(column, column + (isChoice() ? choices.size() - 1 : 1)).toArray();
    }

    /** Returns the number, or the index of the nearest choice. */
    public double get(double[] design) {
      if (!isChoice()) {
        return levels == null ? design[column] : levels.value(design[column]);
      }
      double[] own = IntStream.of(columns()).mapToDouble(c -> design[c]).toArray();
      return IntStream.range(0, choices.size())
          .boxed()
          .min(Comparator.comparingDouble(k -> Vectors.squaredDistance(encode(k), own)))
          .orElseThrow();
    }

    /** Returns the columns for a number, or for the index of a choice. */
    public double[] encode(double value) {
      return isChoice()
          ? IntStream.range(1, choices.size()).mapToDouble(k -> k == value ? 1 : 0).toArray()
          : new double[] {levels == null ? value : levels.spacing(value)};
    }

    /** Returns the index of a choice, whatever its case. */
    public int index(String text) {
      return IntStream.range(0, choices.size())
          .filter(k -> key(choices.get(k)).equals(key(text)))
          .findFirst()
          .orElseThrow(
              () ->
                  new DataException(
                      "%s is one of %s, not '%s'"
                          .formatted(name, String.join(", ", choices), text)));
    }

    /** Reads a number, or a choice as its index. */
    public double parse(String text) {
      if (!isChoice()
          && !(NumberText.isNumber(text.strip()) && Double.isFinite(Double.parseDouble(text)))) {
        throw new DataException("%s takes a number, not '%s'".formatted(name, text));
      }
      return isChoice() ? index(text) : Double.parseDouble(text);
    }

    /** Returns the warning for a choice that was not given. */
    public String assumed() {
      return "%s is taken to be %s; --param gives another of %s"
          .formatted(name, choices.get(0), String.join(", ", choices));
    }

    /** Returns ranges in which this takes only some numbers, or indices of choices. */
    public Ranges among(Ranges ranges, DoubleStream values) {
      return ranges.with(
          new Ranges.Listed(
              columns(),
              values.sorted().distinct().mapToObj(this::encode).toArray(double[][]::new)));
    }

    public boolean isFree(Ranges ranges) {
      return IntStream.of(columns()).anyMatch(ranges::isFree);
    }

    public String text(double[] design, DoubleFunction<String> format) {
      return isChoice() ? choices.get((int) get(design)) : format.apply(get(design));
    }

    /** Returns a Double, or the String of a choice. */
    public Object value(double[] design) {
      return isChoice() ? choices.get((int) get(design)) : get(design);
    }
  }

  /** Returns what all spellings of a choice share, in any case and any Unicode form. */
  public static String key(String choice) {
    return Normalizer.normalize(choice, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  /** Lays out names in order, each with its choices or none. */
  public static Parameters of(List<String> names, Function<String, List<String>> choices) {
    List<Parameter> all = new ArrayList<>();
    int column = 0;
    for (String name : names) {
      var next = new Parameter(name, column, choices.apply(name), null);
      all.add(next);
      column += next.columns().length;
    }
    return new Parameters(all);
  }

  public static Parameters of(Model model) {
    Attachments stored = Attachments.of(model);
    Optional<Levels> levels = Levels.stored(model).filter(known -> known.parameter() != null);
    List<Attachments> items = stored.list(KEY);
    List<String> names =
        items.isEmpty()
            ? model.parameters().stream()
                .map(
                    name ->
                        levels
                            .filter(known -> name.equals(DesignPoint.SPACING))
                            .map(Levels::parameter)
                            .orElse(name))
                .toList()
            : items.stream().map(item -> item.text("name")).toList();
    Parameters plain =
        of(
            names,
            name ->
                items.isEmpty()
                    ? List.of()
                    : List.of(items.get(names.indexOf(name)).get("choices", String[].class)));
    Parameters found = levels.map(plain::with).orElse(plain);
    Attachments.require(found.columns().equals(model.parameters()), "list of choices");
    return found;
  }

  /** Returns these with the one that the levels name as the spacing. */
  public Parameters with(Levels levels) {
    return new Parameters(
        all.stream()
            .map(
                each ->
                    each.name.equals(levels.parameter())
                        ? new Parameter(each.name, each.column, each.choices, levels)
                        : each)
            .toList());
  }

  public Optional<Parameter> spacing() {
    return all.stream().filter(Parameter::isSpacing).findFirst();
  }

  public void attachTo(Model model) {
    if (all.stream().anyMatch(Parameter::isChoice)) {
      all.forEach(
          each ->
              Attachments.of(model)
                  .append(KEY)
                  .put("name", each.name)
                  .put("choices", each.choices));
    }
  }

  public List<String> names() {
    return all.stream().map(Parameter::name).toList();
  }

  /** Returns the names but that of the spacing. */
  public List<String> designed() {
    return all.stream().filter(each -> !each.isSpacing()).map(Parameter::name).toList();
  }

  /** Returns the names of a design's columns, as the model has them. */
  public List<String> columns() {
    return all.stream()
        .flatMap(
            each ->
                each.isChoice()
                    ? each.choices.stream().skip(1).map(choice -> each.name + "=" + choice)
                    : Stream.of(each.isSpacing() ? DesignPoint.SPACING : each.name))
        .toList();
  }

  /** Returns the design that has a number, or the index of a choice, for each parameter. */
  public DesignPoint design(double[] values) {
    if (values.length != all.size()) {
      throw new DataException("the model takes the parameters " + names());
    }
    return DesignPoint.of(
        columns(),
        Vectors.join(
            IntStream.range(0, values.length)
                .mapToObj(k -> all.get(k).encode(values[k]))
                .toArray(double[][]::new)));
  }

  /** Returns the values that {@link #design} takes. */
  public double[] values(double[] design) {
    return all.stream().mapToDouble(each -> each.get(design)).toArray();
  }

  /**
   * Returns the smallest ranges that hold some designs, with every choice, at the finest spacing.
   */
  public Ranges ranges(List<DesignPoint> designs) {
    Ranges ranges = Ranges.around(designs);
    for (Parameter each : all) {
      ranges =
          each.isChoice()
              ? each.among(ranges, IntStream.range(0, each.choices.size()).asDoubleStream())
              : each.isSpacing() ? each.among(ranges, DoubleStream.of(each.usual())) : ranges;
    }
    return ranges;
  }

  /** Returns the design at the middle of each range, with the first of each choice. */
  public double[] middle(Ranges ranges) {
    return design(
            all.stream()
                .mapToDouble(each -> each.isOptional() ? each.usual() : ranges.at(each.column, 0.5))
                .toArray())
        .coordinates();
  }

  /** Returns each {@link Parameter#value} by its name. */
  public Map<String, Object> named(double[] design) {
    Map<String, Object> named = new LinkedHashMap<>();
    all.forEach(each -> named.put(each.name, each.value(design)));
    return named;
  }
}
