package org.onlydense.rom.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The fields of a model, found by their roles. Indices are those of the list. */
public record Fields(List<Field> list) {

  public static Fields of(List<Field> list) {
    return new Fields(list);
  }

  /** Tells whether the points move; otherwise the fields lie on fixed points. */
  public boolean moves() {
    return displacement().isPresent();
  }

  public OptionalInt displacement() {
    return find(Field.Role.DISPLACEMENT);
  }

  /** Returns the rate of the displacement, if the run stores it in units that match its times. */
  public OptionalInt velocity() {
    return find(Field.Role.VELOCITY);
  }

  private OptionalInt find(Field.Role role) {
    return IntStream.range(0, list.size()).filter(f -> list.get(f).role() == role).findFirst();
  }

  /** Returns the fields that share each basis: displacement with velocity, and any other alone. */
  public List<int[]> groups() {
    List<int[]> groups = new ArrayList<>();
    for (int f = 0; f < list.size(); f++) {
      if (list.get(f).role() == Field.Role.VELOCITY) {
        groups.set(0, new int[] {0, f});
      } else {
        groups.add(new int[] {f});
      }
    }
    return groups;
  }

  /** Repeats what belongs to each of the {@link #groups} for every field in it. */
  public <T> List<T> byField(List<T> byGroup) {
    List<int[]> groups = groups();
    if (groups.size() != byGroup.size()) {
      throw new DataException("its list of bases is missing or does not fit the rest");
    }
    return IntStream.range(0, groups.size())
        .boxed()
        .flatMap(g -> Collections.nCopies(groups.get(g).length, byGroup.get(g)).stream())
        .toList();
  }
}
