package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * Predicts every field on the common shape, with a {@link Blend} for each field of each part.
 *
 * @param blends by field and group of parts
 */
public record BlendPredictor(StudyRuns runs, List<List<Blend>> blends) {
  /** Each blend costs a pass over the basis in every frame, so more parts than this share one. */
  private static final int MOST_GROUPS = 8;

  private static final int METRIC_POINTS = 4000;

  static int groups(Body common) {
    return common.parts() <= MOST_GROUPS ? common.parts() : 1;
  }

  /** All fields of a part keep the time scaling of the first, so that they describe one event. */
  public static BlendPredictor fit(StudyRuns runs) {
    List<List<Blend>> blends = new ArrayList<>();
    int groups = groups(runs.common());
    for (int f = 0; f < runs.fields().size(); f++) {
      List<Curve> curves = runs.curves(f);
      ModeMatrix modes = runs.modes().apply(f);
      double[] scales = BlendFitter.of(runs.designs(), curves).scales();
      List<Blend> first = f == 0 ? List.of() : blends.get(0);
      blends.add(
          IntStream.range(0, groups)
              .parallel()
              .mapToObj(
                  group -> {
                    double[][] metric = metric(modes, runs.common(), group, groups);
                    var fitter =
                        new BlendFitter(
                            runs.designs(),
                            curves.stream().map(curve -> curve.times(metric)).toList(),
                            scales);
                    return (first.isEmpty() ? fitter.fit() : fitter.fit(first.get(group).timing))
                        .of(curves);
                  })
              .toList());
    }
    return new BlendPredictor(runs, blends);
  }

  /**
   * Returns the matrix that takes coefficients to a vector as long as their field is on a group.
   */
  private static double[][] metric(ModeMatrix modes, Body common, int group, int groups) {
    int[] members = Points.members(common, group);
    if (groups == 1 || members.length == 0) {
      return Matrices.identity(modes.modes());
    }
    ModeMatrix part = modes.select(Points.sample(common, members, METRIC_POINTS));
    Matrices.Eigen eigen = Matrices.eigen(part.inner(part));
    return Matrices.transpose(eigen.scaled(value -> Math.sqrt(Math.max(0, value))));
  }

  public static BlendPredictor read(Section section, StudyRuns runs) {
    List<Section> fields = section.list("fields");
    Section.require(fields.size() == runs.fields().size(), "list of blends");
    List<List<Blend>> blends = new ArrayList<>();
    for (Section field : fields) {
      List<Curve> curves = runs.curves(blends.size());
      Section.require(field.list("parts").size() == groups(runs.common()), "list of blends");
      blends.add(field.list("parts", part -> Blend.read(part, runs.designs(), curves)));
    }
    return new BlendPredictor(runs, blends);
  }

  public void write(Section section) {
    for (List<Blend> byGroup : blends) {
      Section field = section.append("fields");
      byGroup.forEach(blend -> blend.write(field.append("parts")));
    }
  }

  /** Returns the process behind the first field of a part. */
  public GaussianProcess process(int part) {
    return first(part).process;
  }

  /** Tells whether the first field of a part is scaled in amplitude. */
  public boolean scalesAmplitude(int part) {
    return first(part).amplitude != null;
  }

  /** Tells whether a part is scaled in time. */
  public boolean scalesTime(int part) {
    return Vectors.norm(first(part).timing.exponents()) > 0;
  }

  public Prediction predict(Target target) {
    return new Prediction(
        runs,
        blends.stream()
            .map(byGroup -> byGroup.stream().map(blend -> blend.mix(target)).toList())
            .toList());
  }

  private Blend first(int part) {
    return blends.get(0).get(groups(runs.common()) == 1 ? 0 : part);
  }
}
