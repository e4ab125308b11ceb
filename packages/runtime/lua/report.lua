--[[
  Tells an orchestrator how an order ended, and notes a finished call in the journal of a resumable run.
  Leaves no key behind for a run that is over.

  KEYS: the run's record, its journal, the orchestrator's inbox
  ARGV: the report, or "" for none; optionally the number of a call and its receipt
  Returns 1, or 0 if the run is over.
]]
local life = redis.call("PTTL", KEYS[1])
if life <= 0 then return 0 end

if ARGV[2] then
  redis.call("HSET", KEYS[2], ARGV[2], ARGV[3])
  redis.call("PEXPIRE", KEYS[2], life)
end
if ARGV[1] ~= "" then
  redis.call("XADD", KEYS[3], "*", "report", ARGV[1])
  redis.call("PEXPIRE", KEYS[3], life)
end
return 1
