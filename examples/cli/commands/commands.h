/* The commands. Each returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "commands/options.h"

int run_version(const struct options *options);
int run_echo(const struct options *options);
int run_script(const struct options *options);
int run_ports(const struct options *options);
int run_show(const struct options *options);
int run_amount(const struct options *options);
int run_clear(const struct options *options);
int run_lamp_test(const struct options *options);
int run_keys(const struct options *options);
int run_till(const struct options *options);
int run_doctor(const struct options *options);
int run_decode(const struct options *options);
int run_sim(const struct options *options);

#endif
