package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Divides the bodies of a first frame into the pieces that start apart. */
final class Lumps {
  /** More than this are a pack of grains, and the smallest of them count only as debris. */
  static final int MOST = 64;

  final List<Lump> all = new ArrayList<>();

  /** For each particle, the room that it takes. Unlike a mass, every run has it. */
  final double[] volumes;

  Lumps(Cloud first, Map<Integer, int[]> bodies, Criteria criteria) {
    int[] elementOf = new int[first.elements.size() == 0 ? 0 : first.size()];
    Arrays.fill(elementOf, -1);
    for (int e = 0; e < first.elements.size(); e++) {
      for (int corner : first.elements.corners(e)) {
        elementOf[corner] = e;
      }
    }
    volumes = new double[first.size()];
    bodies.forEach(
        (body, members) -> {
          var grain = new Grain(first, members, elementOf);
          List<List<double[]>> probes = grain.overall();
          double volume = Grain.median(probes, Grain::volume);
          IntStream.of(members).forEach(i -> volumes[i] = volume);
          var fabric =
              new Fabric(
                  first,
                  members,
                  grain,
                  Grain.median(probes, steps -> Grain.link(steps, criteria)),
                  criteria);
          Stream.of(Pieces.listed(fabric.pieces(first, new BitSet())))
              .sorted(Comparator.comparingInt(piece -> -piece.length))
              .limit(MOST)
              .forEach(
                  piece ->
                      all.add(
                          Lump.of(
                              first,
                              body,
                              grain,
                              IntStream.of(piece).map(k -> members[k]).toArray(),
                              Grain.median(probes, Grain::spacing))));
        });
    all.sort(Comparator.comparingInt(lump -> -lump.members().length));
    all.subList(Math.min(MOST, all.size()), all.size()).clear();
  }

  /**
   * Returns the lumps in sets that touch and move alike, such as tiles, or a core and its jacket.
   */
  List<List<Lump>> assemblies(Cloud first) {
    List<List<Lump>> sets = new ArrayList<>();
    for (Lump lump : all) {
      List<Lump> joined = new ArrayList<>();
      for (List<Lump> set : List.copyOf(sets)) {
        if (set.stream().anyMatch(other -> !lump.outruns(other) && lump.touches(other, first))) {
          sets.remove(set);
          joined.addAll(set);
        }
      }
      joined.add(lump);
      sets.add(joined);
    }
    return sets;
  }
}
