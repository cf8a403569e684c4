package org.onlydense.rom.study;

import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;

/**
 * Gives a blend back what averaging took from it. A blend of runs that scatter is too gentle, so
 * each part's particles are moved, as little as it takes, to the distribution that the runs' own
 * give.
 *
 * @param distributions by field of the motion and group of parts; empty where that would only add
 *     error
 * @param momentum null if the runs do not keep theirs
 */
public record Correction(
    int[] fields,
    double[][] directions,
    List<List<Optional<Distribution>>> distributions,
    @Nullable Momentum momentum) {
  public static final Correction NONE =
      new Correction(new int[0], new double[0][], List.of(), null);

  /** Returns the displacement and any velocity. */
  static int[] motion(List<Field> fields) {
    Fields all = Fields.of(fields);
    return all.moves()
        ? IntStream.concat(all.displacement().stream(), all.velocity().stream()).toArray()
        : new int[0];
  }

  /** Fits the correction of every part. */
  public static Correction fit(BlendPredictor predictor, List<RunProfile> profiles) {
    StudyRuns runs = predictor.runs();
    int[] fields = motion(runs.fields());
    int groups = BlendPredictor.groups(runs.common());
    List<Optional<Distribution>> all =
        IntStream.range(0, fields.length * groups)
            .parallel()
            .mapToObj(
                k ->
                    Optional.of(
                        Distribution.fit(
                            runs.designs(),
                            IntStream.range(0, profiles.size())
                                .mapToObj(
                                    r ->
                                        profiles
                                            .get(r)
                                            .curves(k / groups, k % groups, runs.cutShort().get(r)))
                                .toList(),
                            predictor.blends().get(0).get(k % groups).timing)))
            .toList();
    return new Correction(
        fields,
        Swarm.directions(runs.common()),
        IntStream.range(0, fields.length)
            .mapToObj(f -> all.subList(f * groups, (f + 1) * groups))
            .toList(),
        fields.length < 2 ? null : Momentum.fit(runs.designs(), profiles, groups).orElse(null));
  }

  /** Returns this with the distributions of only some fields of the motion and groups. */
  Correction keeping(BiPredicate<Integer, Integer> kept) {
    return new Correction(
        fields,
        directions,
        IntStream.range(0, fields.length)
            .mapToObj(
                f ->
                    IntStream.range(0, groups())
                        .mapToObj(
                            g -> distributions.get(f).get(g).filter(unused -> kept.test(f, g)))
                        .toList())
            .toList(),
        momentum);
  }

  int groups() {
    return fields.length == 0 ? 0 : distributions.get(0).size();
  }

  /** Tells whether a part's displacements are corrected. */
  public boolean corrects(int part) {
    return fields.length > 0 && distributions.get(0).get(groups() == 1 ? 0 : part).isPresent();
  }

  public static Correction read(Section section, StudyRuns runs) {
    int[] fields = motion(runs.fields());
    int groups = BlendPredictor.groups(runs.common());
    double[][] directions = Swarm.directions(runs.common());
    List<Section> items = section.list("fields");
    Section.require(
        items.size() == fields.length
            && items.stream().allMatch(item -> item.list("parts").size() == groups)
            && (fields.length == 2 || !section.has("momentum")),
        "correction");
    return new Correction(
        fields,
        directions,
        IntStream.range(0, fields.length)
            .mapToObj(
                f ->
                    items
                        .get(f)
                        .list(
                            "parts",
                            part ->
                                Optional.of(part)
                                    .filter(own -> own.has("runs"))
                                    .map(
                                        own ->
                                            Distribution.read(
                                                own, runs, fields[f], directions.length))))
            .toList(),
        section.has("momentum")
            ? Momentum.read(section.section("momentum"), runs.designs(), groups)
            : null);
  }

  public void write(Section section) {
    for (List<Optional<Distribution>> byGroup : distributions) {
      Section field = section.append("fields");
      for (Optional<Distribution> distribution : byGroup) {
        Section part = field.append("parts");
        distribution.ifPresent(known -> known.write(part));
      }
    }
    if (momentum != null) {
      momentum.write(section.add("momentum"));
    }
  }
}
