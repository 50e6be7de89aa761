// The open buffers and the session that checks them, kept in step with each other and with the
// disk.
#pragma once

#include <list>
#include <map>
#include <set>

#include "driver/lsp/document.h"
#include "driver/lsp/import_index.h"
#include "frontend/session.h"

namespace cedc::lsp {

class Project {
 public:
  explicit Project(SessionOptions options);

  void add_folder(std::string_view uri);
  std::string path_of(std::string_view uri) const;
  // That of the open buffer, if there is one, and else as the client spells the file's folder.
  std::string uri_of(const Module& module) const;

  // The one that was touched last comes first.
  std::list<Document>& documents() { return documents_; }
  Document* find(std::string_view uri);
  Document& open(const std::string& uri, std::string text);
  // To be called after a buffer's text has changed.
  void touch(Document& document);
  void close(const Document& document);
  void file_changed(const std::string& path);

  // Forgets the modules whose files have changed on disk, since not every editor says so.
  void notice_disk_changes();
  // These check what has changed, and may throw Cancelled. Null if the file cannot be read.
  const Module* check(const std::string& path);
  const Module* check(Document& document);
  // Makes later checks of the file record where its names occur. It may free modules.
  void record(const std::string& path);
  // Brings the buffer's `imported_names` up to date.
  void collect_names(Document& document, const Module& module);

  // The files in the workspace that may import one of these, directly or not. In a large workspace
  // it may miss one that is moments old, unless it is to be `thorough`.
  std::vector<std::string> importers(std::vector<std::string> paths, bool thorough);
  // The loaded modules that are among these files, or that they import or tried to.
  std::vector<const Module*> reached_from(std::vector<std::string> paths) const;

  Session& session() { return *session_; }
  // Starts afresh, after a failure that may have left the session unfit.
  void reset();

 private:
  void stamp_new_modules();
  void stamp_options(const std::string& path);
  bool is_open(const std::string& path) const;

  SessionOptions options_;
  std::unique_ptr<Session> session_;
  std::vector<std::string> folders_;
  std::map<std::string, std::string> folder_uris_;  // By real path. Both end in a slash.
  std::list<Document> documents_;
  std::set<std::string> recorded_;
  std::map<std::string, Stamp> stamps_;  // Of the files that the session has read or looked for.
  ImportIndex index_;
};

}  // namespace cedc::lsp
