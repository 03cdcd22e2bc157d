/* Checkpoints: the same bits after a pause or a signal, old files, and damaged ones. */
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "output/file.h"
#include "questions/flows/checkpoint.h"
#include "support/program.h"
#include "support/testing.h"

extern char **environ;

/* From: silw solve vortex -n 10 -d 3 --shift 0.25,0 --isa portable --steps 20 --checkpoint FILE */
#define VERSION_1 SILW_SOURCE_DIR "/tests/analysis/flow_version1.checkpoint"

static void assert_same_field(const char *one, const char *other)
{
    program_output a = program_run("solve %s --format csv", one);
    program_output b = program_run("solve %s --format csv", other);
    assert_that(!a.status && !b.status && a.out.length > 1000, "%s%s", text_string(&a.err),
                text_string(&b.err));
    assert_that(strcmp(text_string(&a.out), text_string(&b.out)) == 0, "%s differs", other);
    program_clear(&a);
    program_clear(&b);
}

TEST(a_resumed_run_has_the_bits_of_an_unbroken_one)
{
    static const char *const cases[] = {
        "blast -n 100 -d 3", "burgers --variant shock-in --closure original --ca 1/3",
        "isentropic-disk -n 30 --aspect 1.1 --isa portable", "double-mach -n 12"};
    for (int k = 0; k < COUNT(cases); k++) {
        json_t *paused = program_json(0, "solve %s --steps 7 --checkpoint a", cases[k]);
        assert_true(json_is_false(json_at(paused, "finished")));
        json_decref(paused);
        paused = program_json(0, "solve %s --resume a --steps 2 --checkpoint a", cases[k]);
        assert_near(number_at(paused, "steps"), 9, 0);
        json_decref(paused);
        assert_same_field(cases[k], "--resume a --threads 2");
    }
}

static void wait_for_file(const char *path)
{
    for (int k = 0; k < 60000 && access(path, F_OK) != 0; k++)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

/* The first checkpoint shows that the run is under way. It would go on for hours. */
TEST(an_interrupt_leaves_a_checkpoint)
{
    static const int signals[] = {SIGINT, SIGTERM};
    char *const argv[] = {SILW_PROGRAM,
                          "solve",
                          "advection",
                          "--t-end=1e6",
                          "--checkpoint=live",
                          "--checkpoint-every=0.05",
                          NULL};
    for (int k = 0; k < COUNT(signals); k++) {
        pid_t child;
        int status;
        checkpoint before, after;
        unlink("live");
        signal(signals[k], SIG_DFL); /* a shell ignores SIGINT for a job in the background */
        assert_int_equal(posix_spawn(&child, argv[0], NULL, NULL, argv, environ), 0);
        wait_for_file("live");
        const silw_status read = checkpoint_read(&before, "live", NULL);
        kill(child, SIGSTOP);
        waitpid(child, &status, WUNTRACED);
        unlink("live");
        kill(child, signals[k]);
        kill(child, SIGCONT);
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(read == SILW_OK && WIFSIGNALED(status) && WTERMSIG(status) == signals[k]);

        assert_ok(checkpoint_read(&after, "live", &error));
        assert_true(after.clock.steps >= before.clock.steps);
        text unbroken = {0};
        text_add(&unbroken, "advection --t-end 1e6 --steps %ld", after.clock.steps + 5);
        assert_same_field(text_string(&unbroken), "--resume live --steps 5");
        text_clear(&unbroken);
        checkpoint_clear(&before);
        checkpoint_clear(&after);
    }
}

TEST(a_checkpoint_of_version_1_opens)
{
    json_t *result = program_json(0, "solve --resume \"%s\" --steps 0", VERSION_1);
    assert_string_equal(json_string_value(json_at(result, "settings.case")), "vortex");
    assert_near(number_at(result, "settings.shift.0"), 0.25, 0);
    assert_near(number_at(result, "steps"), 20, 0);
    assert_true(number_at(result, "time") > 0.2 && number_at(result, "linf") < 0.01);
    json_decref(result);
    result = program_json(0, "solve --resume \"%s\" --t-end 1.5", VERSION_1);
    assert_true(number_at(result, "time") == 1.5 && number_at(result, "linf") < 0.01);
    json_decref(result);
}

static void assert_refused(const text *content)
{
    FILE *file = fopen("bad", "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(content->data, 1, content->length, file), content->length);
    fclose(file);
    checkpoint saved;
    assert_int_equal(checkpoint_read(&saved, "bad", NULL), SILW_EFORMAT);
    checkpoint_clear(&saved);
}

TEST(a_damaged_checkpoint_is_refused)
{
    text content = scratch_read(VERSION_1);
    uint64_t seed = 10;
    for (size_t k = 0; k < content.length; k += k < 400 ? 1 : 13) {
        const char good = content.data[k];
        content.data[k] = (char)(good ^ 1 << random_integer(&seed, 0, 7));
        assert_refused(&content);
        content.data[k] = good;
        assert_refused(&(text){content.data, k});
    }
    text_add(&content, "\n");
    assert_refused(&content);
    program_refuses("is damaged", "solve --resume bad");
    content.data[strlen("silw checkpoint ")] = '2';
    assert_refused(&content);
    program_refuses("of version 2", "solve --resume bad");
    text_clear(&content);
}

TEST(a_resumed_run_keeps_its_settings)
{
    program_refuses("has n = 10", "solve --resume \"%s\" -n 20", VERSION_1);
    program_refuses("has order = 3", "solve --resume \"%s\" -d 5", VERSION_1);
    program_refuses("holds vortex", "solve disk --resume \"%s\"", VERSION_1);
    program_refuses("saved time", "solve --resume \"%s\" --t-end 0.1", VERSION_1);
    program_refuses("cannot read", "solve --resume missing");
    program_refuses("not a silw checkpoint", "solve --resume .");
    program_refuses("cannot write", "solve double-mach --checkpoint no/such/folder");
    program_refuses("of its own", "solve blast --checkpoint x -o x");
    program_refuses("--checkpoint is needed", "solve blast --checkpoint-every 5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_resumed_run_has_the_bits_of_an_unbroken_one),
        cmocka_unit_test(an_interrupt_leaves_a_checkpoint),
        cmocka_unit_test(a_checkpoint_of_version_1_opens),
        cmocka_unit_test(a_damaged_checkpoint_is_refused),
        cmocka_unit_test(a_resumed_run_keeps_its_settings),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
