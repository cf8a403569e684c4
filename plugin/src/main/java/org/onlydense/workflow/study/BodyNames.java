package org.onlydense.workflow.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.Bodies;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Particles;

/**
 * The bodies of a study, by label, and how those of another run are matched to them. Labels count
 * bodies in the order of the files, so they mean nothing from one run to the next.
 */
record BodyNames(List<String> names, boolean isNamed, Body body) {
  static BodyNames of(Particles particles) {
    List<String> names = particles.bodyNames();
    return areDistinct(names) && !names.contains("")
        ? new BodyNames(names, true, particles.body())
        : new BodyNames(
            IntStream.range(0, names.size()).mapToObj(part -> "body " + part).toList(),
            false,
            particles.body());
  }

  private static boolean areDistinct(List<String> names) {
    return Set.copyOf(names).size() == names.size();
  }

  /** Names the bodies of particles that are labelled like the study's. */
  Particles name(Particles particles) {
    return isNamed ? particles.withBodyNames(names) : particles;
  }

  /**
   * Returns another run's body with these labels.
   *
   * @throws InputException if it lacks a body or has one more
   */
  Body match(Particles particles, String input, String reference) {
    BodyNames other = of(particles);
    int[] labels = isNamed && other.isNamed ? byName(other) : byPlace(other);
    if (labels.length == 0) {
      throw new InputException(
          input, difference(other, reference) + "; every run of a study needs the same bodies");
    }
    Body own = other.body;
    if (IntStream.range(0, labels.length).allMatch(label -> labels[label] == label)) {
      // It may have search trees already.
      return own;
    }
    Body matched =
        Body.of(
            own.positions(),
            IntStream.range(0, own.size()).map(i -> labels[own.label(i)]).toArray());
    return own.masses().length == 0 ? matched : matched.withMasses(own.masses());
  }

  /** Tries whole names, then materials alone, then the names of blocks or files alone. */
  private int[] byName(BodyNames other) {
    UnaryOperator<String> block = Bodies::block;
    for (UnaryOperator<String> key :
        List.of(
            UnaryOperator.<String>identity(),
            name -> name.substring(block.apply(name).length()).strip(),
            block)) {
      List<String> ours = names.stream().map(key).toList();
      List<String> theirs = other.names.stream().map(key).toList();
      if (areDistinct(ours) && ours.size() == theirs.size() && theirs.containsAll(ours)) {
        return theirs.stream().mapToInt(ours::indexOf).toArray();
      }
    }
    return new int[0];
  }

  /** Pairs bodies without names by their centres, the nearest pair first. */
  private int[] byPlace(BodyNames other) {
    int count = names.size();
    if (other.names.size() != count) {
      return new int[0];
    }
    double[][] ours = centres(body);
    double[][] theirs = centres(other.body);
    int[] labels = new int[count];
    Arrays.fill(labels, -1);
    var taken = new BitSet();
    IntStream.range(0, count * count)
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                pair -> Vectors.squaredDistance(theirs[pair / count], ours[pair % count])))
        .forEach(
            pair -> {
              if (labels[pair / count] < 0 && !taken.get(pair % count)) {
                labels[pair / count] = pair % count;
                taken.set(pair % count);
              }
            });
    return labels;
  }

  private static double[][] centres(Body body) {
    double[][] sums = new double[body.parts()][3];
    int[] counts = new int[body.parts()];
    for (int i = 0; i < body.size(); i++) {
      counts[body.label(i)]++;
      for (int a = 0; a < 3; a++) {
        sums[body.label(i)][a] += body.positions()[3 * i + a];
      }
    }
    Arrays.setAll(sums, part -> Vectors.times(1.0 / Math.max(1, counts[part]), sums[part]));
    return sums;
  }

  private String difference(BodyNames other, String reference) {
    if (!isNamed || !other.isNamed) {
      return "it has %s and %s has %s".formatted(other.inWords(), reference, inWords());
    }
    List<String> missing = names.stream().filter(name -> !other.names.contains(name)).toList();
    List<String> extra = other.names.stream().filter(name -> !names.contains(name)).toList();
    List<String> faults = new ArrayList<>();
    if (!missing.isEmpty()) {
      faults.add("it is missing " + quoted(missing) + ", which " + reference + " has");
    }
    if (!extra.isEmpty()) {
      faults.add("it has the extra body " + quoted(extra) + ", which " + reference + " lacks");
    }
    return String.join(", and ", faults);
  }

  private String inWords() {
    return isNamed
        ? quoted(names)
        : names.size()
            + (names.size() == 1 ? " body" : " bodies")
            + " without a material or a name";
  }

  private static String quoted(List<String> names) {
    return names.stream().collect(Collectors.joining("', '", "'", "'"));
  }
}
