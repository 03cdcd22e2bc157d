/* Checkpoints and files, from C. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <silw/cases.h>
#include <silw/checkpoint.h>
#include <silw/file.h>

#include "support/program.h"
#include "support/testing.h"

#define VERSION_1 SILW_SOURCE_DIR "/tests/analysis/flow_version1.checkpoint"

TEST(a_released_checkpoint_is_written_again_byte_for_byte)
{
    const silw_execution portable = {.threads = 1, .isa = SILW_ISA_PORTABLE};
    const silw_flow_method method = {.order = 3, .kd = 2, .alpha = 1.25, .cfl = 0.6};
    const silw_case_info *info;
    silw_checkpoint *saved;
    silw_case *vortex;
    silw_flow *flow;
    assert_ok(silw_checkpoint_read(&saved, VERSION_1, &error));
    assert_true(silw_checkpoint_isa(saved) == portable.isa &&
                silw_checkpoint_clock(saved).steps == 20);
    assert_ok(silw_case_find(&info, "vortex", &error));
    silw_case_options options = silw_case_defaults(info, 0);
    options.n = 10;
    options.shift.x = 0.25;
    assert_ok(silw_case_create(&vortex, info, &options, &error));
    assert_ok(silw_flow_create(&flow, &vortex->problem, &vortex->grid, &method, &portable, &error));
    assert_ok(silw_checkpoint_restore(flow, saved, &error));
    assert_ok(
        silw_checkpoint_write("again", flow, silw_checkpoint_settings(saved), &portable, &error));
    assert_int_equal(silw_checkpoint_write("again", flow, "[1]", NULL, NULL), SILW_EFORMAT);
    text released = scratch_read(VERSION_1), again = scratch_read("again");
    assert_int_equal(again.length, released.length);
    assert_memory_equal(again.data, released.data, released.length);
    text_clear(&released);
    text_clear(&again);
    silw_checkpoint_destroy(saved);
    silw_flow_destroy(flow);
    silw_case_destroy(vortex);
}

TEST(a_file_keeps_its_links_and_permissions)
{
    struct stat found;
    umask(027);
    assert_ok(silw_file_write("plain", "old", 3, &error));
    assert_true(stat("plain", &found) == 0 && (found.st_mode & 0777) == 0640);
    assert_true(chmod("plain", 0604) == 0 && symlink("plain", "link") == 0);
    assert_ok(silw_file_write("link", "newer", 5, &error));
    assert_ok(silw_file_check("link", &error));
    assert_true(stat("plain", &found) == 0 && (found.st_mode & 0777) == 0604 && found.st_size == 5);
    assert_int_equal(silw_file_check(".", NULL), SILW_EIO);
    assert_int_equal(silw_file_write("no/folder", "", 0, NULL), SILW_EIO);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_released_checkpoint_is_written_again_byte_for_byte),
        cmocka_unit_test(a_file_keeps_its_links_and_permissions),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
