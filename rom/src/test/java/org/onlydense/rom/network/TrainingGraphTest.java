package org.onlydense.rom.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Graph;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;

class TrainingGraphTest {
  private static final MadeUpBatches SMOOTH = MadeUpBatches.of(200, 64, 1, 2);
  private static final Body BODY = SMOOTH.body();
  private static final Network START =
      Network.random(FeatureGrid.of(BODY, BODY.spacing()), new float[] {1, 1, 1}, 2, 0);

  /** Batches that note which pages are asked for. */
  private record Paged(
      Batches.Page page, int size, int ranges, int stepsPerPage, List<Integer> asked)
      implements Batches {
    @Override
    public int columns() {
      return 2;
    }

    @Override
    public Page page(int number) {
      asked.add(number);
      return page;
    }
  }

  private static List<float[]> train(Batches batches, int mostInCall, int restartAt) {
    List<float[]> state = START.weights();
    int taken = 0;
    for (int end : new int[] {restartAt, 45}) {
      try (var graph = new TrainingGraph(START, batches, Loss.PROJECTION, 7, Device.CPU)) {
        graph.restore(state);
        while (taken < end) {
          int count = Math.min(end - taken, Math.min(mostInCall, graph.reach(taken)));
          assertThat(graph.steps(taken, Vectors.filled(count, 1e-3))).isFinite();
          taken += count;
        }
        state = graph.save();
      }
    }
    return state;
  }

  @Test
  void callsRestartsAndPagesDoNotChangeTheResult() {
    List<float[]> singly = train(SMOOTH, 1, 45);
    var paged = new Paged(SMOOTH.page(0), SMOOTH.size(), 1, 13, new ArrayList<>());
    List<float[]> together = train(paged, 100, 21);
    assertThat(paged.asked()).containsExactly(0, 1, 1, 2, 3);
    for (int i = 0; i < singly.size(); i++) {
      assertThat(together.get(i)).isEqualTo(singly.get(i));
    }
    for (int i = 0; i < START.weights().size(); i++) {
      assertThat(singly.get(i)).isNotEqualTo(START.weights().get(i));
    }
  }

  @Test
  void particlesComeByTheirOddsFromTheirRangeWithTheirOwnRows() {
    int[] points = {40, 30, 20, 10};
    // Two frames of four particles, each value being the number of its row.
    float[] targets = Vectors.toFloats(IntStream.range(0, 48).mapToDouble(i -> i / 6).toArray());
    var page =
        new Batches.Page(
            BODY,
            points,
            new double[] {3, 1, 1, 7},
            new float[] {0, 1, 2, 3},
            List.of(() -> Arrays.copyOf(targets, 18), () -> Arrays.copyOfRange(targets, 18, 48)),
            8,
            random -> new Batches.Window(4, 1, 3, 5));
    try (Graph graph = TensorFlows.graph();
        Session session = TensorFlows.session(graph, Device.CPU)) {
      Ops tf = Ops.create(graph);
      var sample = new DeviceSample(tf, START, new Paged(page, 100, 2, 1, new ArrayList<>()));
      sample.load(session, page);
      DeviceSample.Batch batch =
          sample.draw(tf, tf.constant(sample.window(new SplittableRandom(0))), tf.array(5, 6));
      try (var drawn =
          session
              .runner()
              .fetch(batch.input())
              .fetch(batch.weights())
              .fetch(batch.targets())
              .run()) {
        float[] weights = TensorFlows.floats(drawn.get(1));
        int[] which = IntStream.range(0, 200).map(j -> (int) weights[3 * j + 2]).toArray();
        // The second range runs past the last particle to the first.
        assertThat(Arrays.copyOf(which, 100)).containsOnly(1, 2);
        assertThat(Arrays.copyOfRange(which, 100, 200)).containsOnly(3, 0);
        assertThat(Arrays.stream(which).filter(j -> j == 3).count()).isCloseTo(70, within(1L));
        assertThat(TensorFlows.floats(drawn.get(0)))
            .isEqualTo(
                START
                    .architecture()
                    .describe(BODY, Arrays.stream(which).map(j -> points[j]).toArray()));
        assertThat(Vectors.toDoubles(TensorFlows.floats(drawn.get(2))))
            .isEqualTo(IntStream.range(0, 1200).mapToDouble(i -> 4 + which[i / 6]).toArray());
      }
    }
  }

  @Test
  void pagesHoldEveryGroupOnceAndAGpuGetsLargerOnesAndLargerBatches() {
    Paging paging = Paging.of(10, 600L << 20, Device.CPU);
    assertThat(IntStream.range(3, 6).flatMap(page -> Arrays.stream(paging.page(page))))
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 10).boxed().toList());
    assertThat(Paging.of(10, 600L << 20, Device.GPU).page(0)).hasSize(10);
    assertThat(Paging.of(1, 600L << 20, Device.CPU).steps(2)).isEqualTo(Integer.MAX_VALUE);
    assertThat(Device.CPU.batch(512, 100_000)).isEqualTo(512);
    assertThat(Device.GPU.batch(512, 100_000)).isEqualTo(8192);
    assertThat(Device.GPU.batch(512, 3000)).isEqualTo(3000);
  }
}
