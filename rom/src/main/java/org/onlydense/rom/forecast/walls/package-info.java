/**
 * Bodies that have not moved: which are walls, paths that keep out of them, and a flow among them.
 *
 * <p>Being near a body is no touch. A particle must have stayed or slid beside it, have been
 * stopped at it, or have bounced off it.
 *
 * <p>Where there are walls, and what moves has not kept its shape, the mixture is itself mixed with
 * a flow, by weights from the same backtests. The moving particles, in up to 2,000 parcels, fly on
 * under a uniform acceleration, keep their room and stay out of the walls: position-based fluids
 * (Macklin and Müller, 2013). Its errors count as if they were a quarter of a spacing larger, since
 * a solid that merely glides is no evidence of flowing.
 *
 * <p>A floor hides the weight from the centre of mass, but not from the shape of the flow. So the
 * acceleration is the one under which the flow repeats the run from its first frame, by
 * Gauss-Newton steps. The flow never gains energy. A flat floor is taken as level unless the run
 * clearly says that it is not.
 */
package org.onlydense.rom.forecast.walls;
