package org.onlydense.workflow;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * The designs that a question is about, by the names of their parameters. One that is not named
 * keeps the range of the study's runs. Each method changes this scope and returns it.
 */
public final class Scope {
  private static final int MOST_STEPS = 100_000;

  /** By name, a number or a choice. */
  private final Map<String, String> fixed = new LinkedHashMap<>();

  private final Map<String, List<String>> lists = new LinkedHashMap<>();
  private final Map<String, double[]> spans = new LinkedHashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> threats = new LinkedHashSet<>();
  @Nullable Double time;
  @Nullable Double spacing;

  private Scope() {}

  public static Scope all() {
    return new Scope();
  }

  public Scope set(String name, double value) {
    return set(name, Double.toString(value));
  }

  /** Holds a parameter at a choice, or at a number given as text. */
  public Scope set(String name, String value) {
    fixed.put(named(name), value);
    return this;
  }

  public Scope range(String name, double low, double high) {
    if (!(low < high)) {
      throw new DataException(
          "the range of %s needs LOW below HIGH, not %s:%s".formatted(name, low, high));
    }
    spans.put(named(name), new double[] {low, high});
    return this;
  }

  /** Lets a parameter take only even steps through a range. */
  public Scope range(String name, double low, double high, double step) {
    if (!(low < high && step > 0 && high - low < MOST_STEPS * step)) {
      throw new DataException(
          "the range of %s needs LOW below HIGH, and up to %d steps".formatted(name, MOST_STEPS));
    }
    return among(
        name,
        Stream.iterate(
                BigDecimal.valueOf(low),
                value -> value.doubleValue() <= high,
                value -> value.add(BigDecimal.valueOf(step)))
            .map(BigDecimal::toString)
            .toList());
  }

  /** Lets a parameter take only some choices or numbers. */
  public Scope among(String name, List<String> values) {
    lists.put(named(name), values.stream().map(String::strip).toList());
    return this;
  }

  /**
   * Names a threat: a parameter that nobody chooses, so that a design must hold for all of its
   * range.
   */
  public Scope against(String name, double low, double high) {
    threats.add(name);
    return range(name, low, high);
  }

  /** Likewise, for some choices or numbers. */
  public Scope against(String name, List<String> values) {
    threats.add(name);
    return among(name, values);
  }

  /** Returns the parameters that were named as threats. */
  Set<String> threats() {
    return Collections.unmodifiableSet(threats);
  }

  /** Sets when quantities are taken; by default, at the end. */
  public Scope time(double when) {
    time = when;
    return this;
  }

  /** Sets the particle spacing at which to answer; by default, the finest of the runs. */
  public Scope spacing(double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new DataException("--spacing takes a positive length, not " + NumberText.exact(value));
    }
    spacing = value;
    return this;
  }

  /** Refuses a spacing that a study without levels does not have. */
  void requireSpacing(Parameters parameters, Supplier<Levels> known) {
    if (spacing != null && parameters.spacing().isEmpty()) {
      Levels levels = known.get();
      if (levels.all().isEmpty() || levels.snapped(spacing) != levels.finest()) {
        throw new DataException(
            "the runs have one particle spacing%s, so they say nothing of %s; suggest --spacing names runs that would"
                .formatted(
                    levels.all().isEmpty() ? "" : ", " + NumberText.brief(levels.finest()),
                    NumberText.brief(spacing)));
      }
    }
  }

  /** Returns the value of a parameter that is held, or may be left out. */
  private double held(Parameters.Parameter each) {
    Levels levels = each.levels();
    if (levels != null && spacing != null) {
      if (fixed.containsKey(each.name())) {
        throw new DataException("give --spacing or --param " + each.name() + ", not both");
      }
      return levels.value(levels.snapped(spacing));
    }
    return fixed.containsKey(each.name()) ? each.parse(fixed.get(each.name())) : each.usual();
  }

  private String named(String name) {
    if (!names.add(name)) {
      throw new DataException(
          name + " is given more than once; give it just one of --param, --range and --against");
    }
    return name;
  }

  List<String> names() {
    return List.copyOf(names);
  }

  /** Returns the parameters that are held, each with its value as it was given. */
  Map<String, String> fixed() {
    return Collections.unmodifiableMap(fixed);
  }

  /** Returns a copy that leaves out some parameters. */
  Scope without(Set<String> others) {
    var rest = new Scope();
    names.stream().filter(name -> !others.contains(name)).forEach(rest.names::add);
    rest.fixed.putAll(fixed);
    rest.fixed.keySet().removeAll(others);
    rest.lists.putAll(lists);
    rest.spans.putAll(spans);
    rest.time = time;
    rest.spacing = spacing;
    return rest;
  }

  boolean hasRange(String name) {
    return names.contains(name) && !fixed.containsKey(name);
  }

  private void requireKnown(Parameters parameters) {
    for (String name : names) {
      if (!parameters.names().contains(name)) {
        throw new DataException(
            "%s a name from %s, not '%s'"
                .formatted(
                    threats.contains(name) ? "--against takes" : "--param and --range take",
                    parameters.names(),
                    name));
      }
    }
  }

  /**
   * Returns the one design that has every number set, or refuses one that the runs do not cover.
   */
  DesignPoint design(Model model, boolean extrapolate, Progress progress) {
    return design(
        Parameters.of(model), () -> Levels.of(model), model.designs(), extrapolate, progress);
  }

  DesignPoint design(
      Parameters parameters,
      Supplier<Levels> levels,
      List<DesignPoint> runs,
      boolean extrapolate,
      Progress progress) {
    if (parameters.all().isEmpty()) {
      throw new DataException("--param needs a model of a study, and this one has no parameters");
    }
    requireKnown(parameters);
    requireSpacing(parameters, levels);
    List<Parameters.Parameter> unset =
        parameters.all().stream().filter(each -> !fixed.containsKey(each.name())).toList();
    if (!unset.stream().allMatch(Parameters.Parameter::isOptional)) {
      throw new DataException("give --param for each of " + parameters.designed());
    }
    unset.stream()
        .filter(Parameters.Parameter::isChoice)
        .forEach(each -> progress.warn(each.assumed()));
    DesignPoint design =
        parameters.design(parameters.all().stream().mapToDouble(this::held).toArray());
    new DesignCoverage(parameters, DesignPoint.matrix(runs), "run", extrapolate)
        .require(Ranges.around(List.of(design)));
    return design;
  }

  /** Returns the known ranges with what this changes. */
  Ranges ranges(Parameters parameters, Ranges known) {
    requireKnown(parameters);
    Ranges ranges = known;
    for (Parameters.Parameter each : parameters.all()) {
      double[] span = spans.get(each.name());
      List<String> listed =
          fixed.containsKey(each.name()) ? List.of(fixed.get(each.name())) : lists.get(each.name());
      if (each.isSpacing()) {
        if (hasRange(each.name())) {
          throw new DataException(
              each.name()
                  + " is the resolution of the runs, and no choice of a design; --spacing sets one");
        }
        ranges = each.among(ranges, DoubleStream.of(held(each)));
      } else if (span != null && each.isChoice()) {
        throw new DataException(
            "%s is a choice, so --range takes a list from %s"
                .formatted(each.name(), each.choices()));
      } else if (span != null) {
        ranges = ranges.with(each.column(), span[0], span[1]);
      } else if (listed != null) {
        ranges = each.among(ranges, listed.stream().mapToDouble(each::parse));
      }
    }
    return ranges;
  }

  /** Returns the parameters of a first study: a list of anything but numbers is a choice. */
  Parameters parameters() {
    return Parameters.of(
        names(),
        name -> {
          List<String> words = lists.getOrDefault(name, List.of()).stream().distinct().toList();
          return words.size() < 2
                  || words.contains("")
                  || words.stream().allMatch(NumberText::isNumber)
              ? List.of()
              : words;
        });
  }
}
