package org.onlydense.rom.replay;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;

/**
 * What the fitted runs showed, beyond what the bases hold.
 *
 * @param limits by field
 * @param pace the rate of displacement per unit of velocity, or 0 if that is not known
 */
public record Shown(List<FieldLimits> limits, double pace) {
  /** Returns this at other points, each of which is taken as the nearest particle of its part. */
  public Shown at(Body particles, Body points) {
    if (limits.stream().allMatch(field -> field.zeros().isEmpty())) {
      return this;
    }
    int[] nearest = new int[points.size()];
    IntStream.range(0, particles.parts()).forEach(particles::tree);
    Arrays.parallelSetAll(
        nearest,
        i -> particles.tree(points.label(i)).nearest(points.positions(), i, 1).points()[0]);
    return new Shown(limits.stream().map(field -> field.at(nearest)).toList(), pace);
  }

  public void write(Section section) {
    section.put("pace", pace);
    limits.forEach(field -> field.write(section.append("fields")));
  }

  /** Reads the section, if a model has it. */
  public static Shown read(Optional<Section> section, List<Field> fields, int points) {
    if (section.isEmpty()) {
      return new Shown(fields.stream().map(FieldLimits::none).toList(), 0);
    }
    List<Section> items = section.get().list("fields");
    Section.require(items.size() == fields.size(), "list of limits");
    return new Shown(
        IntStream.range(0, fields.size())
            .mapToObj(f -> FieldLimits.read(items.get(f), fields.get(f), points))
            .toList(),
        section.get().number("pace"));
  }
}
