package org.onlydense.rom;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.PackedColumns;
import org.onlydense.rom.archive.PackedPositions;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.coding.IntegerCoder;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Criteria;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;

/**
 * Rewrites the manifest of an older model into today's layout, so that readers know no other.
 *
 * <p>It goes by content and not by the version, because a model that an earlier release saved again
 * has that release's version and some parts as they were. A study's {@code backtest} and {@code
 * correction} stay missing: no value stands for having none.
 */
final class Migration {
  private Migration() {}

  static void apply(Section root) {
    int points = root.section("body").array("labels", int[].class).length;
    body(root.section("body"));
    root.list("bases").forEach(basis -> basis(basis, points));
    for (Section run : root.list("runs")) {
      Stream.of("births", "gaps")
          .filter(key -> !run.has(key))
          .forEach(key -> run.putArray(key, new int[0]));
    }
    for (Section term : root.section("anchor").list("terms")) {
      if (term.has("codes")) {
        repack(List.of(term), points).write(term.remove("codes"));
      }
    }
    forecaster(root.section("forecaster"));
    if (!root.has(FrameScores.KEY)) {
      FrameScores.write(root.get("report", FitReport.class), root);
    }
    root.find("study").ifPresent(Migration::study);
    measured(root, root.section("attachments"));
    losses(root.section("attachments"), List.of(root.get("fields", Field[].class)));
  }

  private static void body(Section body) {
    if (body.has("positions")) {
      double[] positions =
          body.text("precision").equals("float32")
              ? Vectors.toDoubles(body.array("positions", float[].class))
              : body.array("positions", double[].class);
      Section.require(positions.length % 3 == 0, "'positions'");
      PackedPositions.write(positions, body.remove("positions"));
    }
  }

  private static void basis(Section basis, int points) {
    if (basis.has("details")) {
      List<Section> modes = basis.list("details");
      double[] steps = modes.stream().mapToDouble(mode -> mode.number("step")).toArray();
      new RoundedModes(steps, repack(modes, points)).write(basis.add("remainder"));
      basis.remove("details").put("uses", Vectors.filled(steps.length, 1));
    }
    if (basis.has("nugget")) {
      basis
          .add("kriging")
          .put("width", basis.number("width"))
          .put("nugget", basis.number("nugget"))
          .put("rough", false)
          .put("taper", 0.0);
    }
    if (basis.has("remainder") && !basis.has("kriging")) {
      basis.put("interpolation", "shepard").put("networkWeight", 1);
    } else if (basis.has("remainder")) {
      basis.put("interpolation", "kriging");
    }
    basis.find("of").ifPresent(inner -> basis(inner, points));
  }

  /** Packs columns of {@code codes}, which are zigzag LEB128 integers, a block at a time. */
  private static PackedColumns repack(List<Section> columns, int points) {
    List<ByteBuffer> codes =
        columns.stream()
            .map(column -> ByteBuffer.wrap(column.array("codes", byte[].class)))
            .toList();
    int rows = count(codes.get(0));
    Section.require(
        rows >= points && rows % points == 0 && codes.stream().allMatch(c -> count(c) == rows),
        "list of rounded values");
    int width = rows / points;
    int stride = Math.multiplyExact(ModeMatrix.BLOCK, width);
    byte[][] blocks = new byte[(points + ModeMatrix.BLOCK - 1) / ModeMatrix.BLOCK][];
    for (int b = 0; b < blocks.length; b++) {
      long[][] block = new long[codes.size()][Math.min(stride, rows - b * stride)];
      for (int k = 0; k < block.length; k++) {
        ByteBuffer column = codes.get(k);
        Arrays.setAll(block[k], i -> next(column));
      }
      blocks[b] = PackedColumns.pack(block, width);
    }
    return new PackedColumns(codes.size(), rows, width, stride, blocks);
  }

  private static int count(ByteBuffer codes) {
    return (int) IntStream.range(0, codes.limit()).filter(i -> codes.get(i) >= 0).count();
  }

  private static long next(ByteBuffer codes) {
    long bits = 0;
    byte code = -1;
    for (int shift = 0; code < 0; shift += 7) {
      code = codes.get();
      bits |= (long) (code & 0x7F) << shift;
    }
    return Math.max(-IntegerCoder.LIMIT, Math.min(IntegerCoder.LIMIT, (bits >>> 1) ^ -(bits & 1)));
  }

  private static void forecaster(Section forecaster) {
    fill(forecaster, "bounds", List.of());
    fill(forecaster, "hadBirths", false);
    if (!forecaster.has("backtest")) {
      fill(forecaster, "untested", Forecaster.Evidence.TOO_SHORT);
    }
  }

  private static void study(Section study) {
    fill(study, "cutShort", List.of());
    fill(study, "clouds", List.of());
    fill(study, "commonRun", 0);
    study.holding("hyperparameters").forEach(regression -> fill(regression, "rough", false));
  }

  /** A program may keep anything in the attachments, so this passes over what it does not know. */
  private static void measured(Section root, Section attachments) {
    Section measured = attachments.find("measured").orElse(Section.empty());
    if (measured.has("options") && measured.has("names") && !root.has("measured")) {
      fill(measured.section("options"), "symmetry", List.of());
      measured.move("fits", attachments);
      attachments.move("measured", root);
    }
    root.find("measured")
        .ifPresent(moved -> fill(moved.section("options"), "form", MeasureOptions.Form.STATED));
    root.find("measured")
        .filter(moved -> !moved.section("options").has("criteria"))
        .ifPresent(Migration::outcomes);
  }

  /**
   * Outcomes were 0 in a wall that was not settled, and in a projectile, which has no crater
   * either.
   */
  private static void outcomes(Section measured) {
    measured.section("options").put("criteria", Criteria.DEFAULT);
    MeasuredRuns stored = MeasuredRuns.read(measured);
    for (Quantities run : stored.runs()) {
      for (Quantity.Owner body : run.owners(Quantity.Kind.BODY)) {
        for (int j = 0; j < run.times().length; j++) {
          boolean wall =
              run.series(body.its(Aspect.PERFORATED))[j] > 0
                  || run.series(body.its(Aspect.CRATER_DEPTH))[j] >= 0;
          boolean open = run.series(body.its(Aspect.SETTLED))[j] == 0;
          for (Aspect aspect : Aspect.OUTCOMES) {
            double[] series = run.series(body.its(aspect));
            if (!wall
                || (open
                    && series[j] == 0
                    && aspect != Aspect.SETTLED
                    && aspect != Aspect.CRATER_DEPTH)) {
              series[j] = Double.NaN;
            }
          }
        }
      }
    }
    stored.write(measured.remove("runs"));
  }

  private static void losses(Section stored, List<Field> fields) {
    if (stored.has("arrays") && stored.has("inputBytes") && !stored.has("losses")) {
      // These were all the point arrays of the first frame.
      List<String> lost = new ArrayList<>(List.of(stored.get("arrays", String[].class)));
      fields.forEach(field -> lost.remove(field.name()));
      stored.list("constants").forEach(constant -> lost.remove(constant.text("name")));
      if (stored.has("displacement")) {
        lost.remove(stored.text("displacement"));
      }
      stored.add("losses").put("arrays", lost).put("parts", List.of());
    }
  }

  private static void fill(Section section, String key, Object value) {
    if (!section.has(key)) {
      section.put(key, value);
    }
  }
}
