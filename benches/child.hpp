// A side that runs in an interpreter and times itself, so that starting it costs nothing. The
// script reads requests, one a line: to "time" it prints seconds, and to "check" its results, as
// numbers on one line.

#pragma once

#include "bench.hpp"

#include <memory>
#include <sstream>

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

class Child {
  public:
    explicit Child(std::vector<std::string> command) : name(command[0]) {
        std::vector<char *> argv;
        for (std::string &word : command) argv.push_back(word.data());
        argv.push_back(nullptr);
        int ends[2];
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (pid = fork()) < 0) fail("cannot start " + name);
        if (pid == 0) {
            dup2(ends[1], STDIN_FILENO);
            dup2(ends[1], STDOUT_FILENO);
            execvp(argv[0], argv.data());
            _exit(127);
        }
        close(ends[1]);
        answers = fdopen(ends[0], "r");
    }
    Child(const Child &) = delete;
    ~Child() {
        fclose(answers);
        waitpid(pid, nullptr, 0);
    }

    std::string ask(const std::string &request) {
        send(fileno(answers), (request + "\n").data(), request.size() + 1, MSG_NOSIGNAL);
        std::string answer;
        for (int next; (next = getc(answers)) != '\n'; answer += char(next)) {
            if (next == EOF) fail(name + " did not answer");
        }
        return answer;
    }

  private:
    std::string name;
    pid_t pid;
    FILE *answers;
};

inline Side script_peer(std::string name, double target, std::vector<std::string> command) {
    auto child = std::make_shared<Child>(std::move(command));
    auto transcript = [child] {
        Transcript results;
        std::istringstream numbers(child->ask("check"));
        for (uint64_t number; numbers >> number;) results.number(number);
        return results.text;
    };
    return {std::move(name), target, transcript, [child] { return std::stod(child->ask("time")); }};
}
