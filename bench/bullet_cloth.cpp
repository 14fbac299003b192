// bullet_cloth SIDE PASSES STEPS: Bullet's btSoftBody on a square metre of 0.2 kg that starts level
// and swings from two corners. Prints the median time of a step of 1/60 s, and the stretch at the
// end.
#include <BulletSoftBody/btSoftBody.h>
#include <BulletSoftBody/btSoftBodyHelpers.h>
#include <BulletSoftBody/btSoftBodyRigidBodyCollisionConfiguration.h>
#include <BulletSoftBody/btSoftRigidDynamicsWorld.h>
#include <btBulletDynamicsCommon.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

btSoftBody *make_sheet(btSoftBodyWorldInfo &info, int side, int passes) {
    const int first_two_corners = 1 + 2;
    btSoftBody *sheet = btSoftBodyHelpers::CreatePatch(
        info, {0, 0, 0}, {1, 0, 0}, {0, 0, 1}, {1, 0, 1}, side, side, first_two_corners, true);
    sheet->setTotalMass(0.2F);
    sheet->m_cfg.piterations = passes;
    sheet->m_cfg.collisions = 0;
    btSoftBodyHelpers::ReoptimizeLinkOrder(sheet);
    return sheet;
}

// Of the threads along rows and columns.
void print_stretch(const btSoftBody &sheet, int side) {
    double worst = 0;
    double sum = 0;
    for (int i = 0; i < side * side; i++) {
        for (const int other :
             {i % side + 1 < side ? i + 1 : i, i + side < side * side ? i + side : i}) {
            const double stretch =
                sheet.m_nodes[i].m_x.distance(sheet.m_nodes[other].m_x) * (side - 1) - 1;
            worst = std::max(worst, stretch);
            sum += std::max(stretch, 0.0);
        }
    }
    std::printf(R"("worst_stretch": %g, "mean_stretch": %g)", worst, sum / (2 * side * (side - 1)));
}

} // namespace

int main(int count, char **words) {
    if (count != 4) {
        return 2;
    }
    const int side = std::atoi(words[1]);
    const int passes = std::atoi(words[2]);

    btSoftBodyRigidBodyCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher(&configuration);
    btDbvtBroadphase broadphase;
    btSequentialImpulseConstraintSolver solver;
    btSoftRigidDynamicsWorld world(&dispatcher, &broadphase, &solver, &configuration);
    world.getWorldInfo().m_gravity = {0, -9.81F, 0};
    btSoftBody *sheet = make_sheet(world.getWorldInfo(), side, passes);
    world.addSoftBody(sheet);

    std::vector<double> times(static_cast<size_t>(std::atoi(words[3])));
    for (double &time : times) {
        const auto start = std::chrono::steady_clock::now();
        world.stepSimulation(1.0F / 60, 0);
        time = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
                   .count();
    }
    std::sort(times.begin(), times.end());

    std::printf(R"({"peer": "Bullet %.2f, %d passes", "ms": %g, )", btGetVersion() / 100.0, passes,
                times[times.size() / 2]);
    print_stretch(*sheet, side);
    std::puts("}");
    world.removeSoftBody(sheet);
    delete sheet;
}
